"""Has other programs write a made-up motion, for the tests of lopinf's readers.

    python3 make.py sox scipy vtk meshio dolfin dolfinx paraview

Each name fills the folder of that name, and needs a Python that has that program. The files at hand are from
SoX 14.4, SciPy 1.10, VTK 9.1, meshio 5.0, DOLFIN 2019.1, DOLFINx 0.11 and ParaView 5.11.
"""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Every number here is exact in single precision and in short decimals.
TIMES = [0.25, 0.5, 0.75]
NODES = np.array([[0.0, 0, 0], [2, 0, 0], [0, 1, 0], [2, 1, 0]])
TRIANGLES = np.array([[0, 1, 3], [0, 3, 2]])
SOUND = np.array([[-128, 1, 64], [127, -1, 32], [0, 2, -16], [5, -3, 8], [-7, 4, -4]]) / 128
RATE = 500


def displacement(nodes: Array, time: float, components: int = 3) -> Array:
    return np.outer(1 + nodes[:, 0] + 4 * nodes[:, 1], [1, -2, 3][:components]) * (time * time - 2)


def fields(nodes: Array, time: float) -> dict[str, Array]:
    motion = displacement(nodes, time)
    return {"velocity": 10 * motion, "displacement": motion, "w": motion[:, 0].copy()}


def sox() -> None:
    source = ["sox", "-D", "-V1", "-t", "f64", "-r", str(RATE), "-c", "3", "-"]
    for name, options in {
        "u8": "-b 8 -e unsigned",
        "i16": "-b 16 -e signed",
        "i24": "-b 24 -e signed",
        "i32": "-b 32 -e signed",
        "f32": "-b 32 -e float",
        "f64": "-b 64 -e float",
        "big-endian": "-b 24 -e signed -B -t wavpcm",
        "a-law": "-e a-law",
    }.items():
        subprocess.run([*source, *options.split(), f"{name}.wav"], input=SOUND.tobytes(), check=True)
    piped = subprocess.check_output([*source, "-b", "16", "-e", "signed", "-t", "wav", "-"], input=SOUND.tobytes())
    Path("piped.wav").write_bytes(piped)


def scipy() -> None:
    import_module("scipy.io.wavfile").write("i16.wav", RATE, (32768 * SOUND).astype(np.int16))


def write_collection(name: str, entries: list[tuple[float, int, str]]) -> None:
    """VTK and meshio leave the .pvd file to their user."""
    rows = "".join(f'<DataSet timestep="{time}" part="{part}" file="{file}"/>\n' for time, part, file in entries)
    Path(name).write_text(f'<VTKFile type="Collection">\n<Collection>\n{rows}</Collection>\n</VTKFile>\n')


def vtk_grid(time: float, precision: str = "f8") -> Any:
    model = import_module("vtkmodules.vtkCommonDataModel")
    to_vtk = import_module("vtkmodules.util.numpy_support").numpy_to_vtk
    points = import_module("vtkmodules.vtkCommonCore").vtkPoints()
    points.SetData(to_vtk(NODES.astype(precision), deep=True))
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(points)
    for triangle in TRIANGLES:
        grid.InsertNextCell(model.VTK_TRIANGLE, 3, triangle)
    for name, values in fields(NODES, time).items():
        array = to_vtk(values.astype(precision), deep=True)
        array.SetName(name)
        grid.GetPointData().AddArray(array)
    return grid


def vtk() -> None:
    """One series, in which each time has another layout."""
    layouts = {
        "ascii": "DataModeToAscii",
        "inline": "DataModeToBinary CompressorTypeToNone",
        "inline-zlib": "DataModeToBinary HeaderTypeToUInt64",
        "raw": "CompressorTypeToNone HeaderTypeToUInt64",
        "raw-zlib": "",
        "raw-big-endian": "ByteOrderToBigEndian HeaderTypeToUInt64",
        "base64": "CompressorTypeToNone ByteOrderToBigEndian",
        "base64-zlib": "",
        "lz4": "CompressorTypeToLZ4",
    }
    entries = []
    for step, (name, settings) in enumerate(layouts.items(), 1):
        writer = import_module("vtkmodules.vtkIOXML").vtkXMLUnstructuredGridWriter()
        writer.SetInputData(vtk_grid(0.25 * step, "f4" if step % 2 else "f8"))
        writer.SetFileName(f"{name}.vtu")
        writer.SetEncodeAppendedData(name.startswith("base64"))
        writer.SetBlockSize(32)
        for setting in settings.split():
            getattr(writer, f"Set{setting}")()
        writer.Write()
        entries.append((0.25 * step, 0, f"{name}.vtu"))
    write_collection("layouts.pvd", entries[:-1])


def meshio() -> None:
    library = import_module("meshio")
    cells = [("triangle", TRIANGLES)]
    for form in ["XML", "HDF"]:
        with library.xdmf.TimeSeriesWriter(f"{form.lower()}.xdmf", data_format=form) as writer:
            writer.write_points_cells(NODES, cells)
            for time in TIMES:
                writer.write_data(time, point_data=fields(NODES, time), cell_data={"stress": [np.ones(2)]})
    for time, compression in zip(TIMES, ["zlib", None, "zlib"]):
        library.write(f"{time}.vtu", library.Mesh(NODES, cells, fields(NODES, time)), compression=compression)
    write_collection("series.pvd", [(time, 0, f"{time}.vtu") for time in TIMES])


def dolfin() -> None:
    library = import_module("dolfin")
    mesh = library.RectangleMesh(library.Point(0, 0), library.Point(2, 1), 1, 1)
    space = library.VectorFunctionSpace(mesh, "CG", 1)
    motion = library.Function(space, name="u")
    collection = library.File("series.pvd", "compressed")
    with library.XDMFFile("series.xdmf") as series, library.XDMFFile("checkpoint.xdmf") as checkpoint:
        series.parameters["rewrite_function_mesh"] = False
        for time in TIMES:
            motion.vector()[library.vertex_to_dof_map(space)] = displacement(mesh.coordinates(), time, 2).ravel()
            collection << (motion, time)
            series.write(motion, time)
            checkpoint.write_checkpoint(motion, "u", time, library.XDMFFile.Encoding.HDF5, time > TIMES[0])
    os.remove("checkpoint.h5")


def dolfinx() -> None:
    library = import_module("dolfinx")
    files = import_module("dolfinx.io")
    world = import_module("mpi4py.MPI").COMM_WORLD
    mesh = library.mesh.create_rectangle(world, [[0, 0], [2, 1]], [1, 1])
    space = library.fem.functionspace(mesh, ("Lagrange", 1, (2,)))
    motion = library.fem.Function(space, name="u")
    speed = library.fem.Function(space, name="v")
    with files.XDMFFile(world, "series.xdmf", "w") as series, files.VTKFile(world, "series.pvd", "w") as collection:
        series.write_mesh(mesh)
        for time in TIMES:
            motion.interpolate(lambda x: displacement(x.T, time, 2).T)
            speed.x.array[:] = 10 * motion.x.array
            series.write_function(speed, time)
            series.write_function(motion, time)
            collection.write_function([speed, motion], time)


def paraview() -> None:
    simple = import_module("paraview.simple")
    source = simple.PVDReader(FileName="../meshio/series.pvd")
    simple.SaveData("series.pvd", source, WriteTimeSteps=1)
    simple.SaveData("xdmf3.xmf", source, WriteAllTimeSteps=1)
    os.remove("xdmf3.h5")  # It stays empty, as arrays this small go into the XML.
    simple.XdmfWriter(Input=source, FileName="xdmf2.xmf", WriteAllTimeSteps=1).UpdatePipeline()


if __name__ == "__main__":
    writers = {writer.__name__: writer for writer in [sox, scipy, vtk, meshio, dolfin, dolfinx, paraview]}
    home = Path(__file__).resolve().parent
    for program in sys.argv[1:]:
        shutil.rmtree(home / program, ignore_errors=True)
        (home / program).mkdir()
        os.chdir(home / program)
        writers[program]()
