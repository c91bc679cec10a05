using LOpInf.Formats;

namespace LOpInf.Tests;

public class MeshTests : FormatFixtures
{
    [Theory]
    [InlineData("vtk/layouts.pvd", 8, 3)]
    [InlineData("meshio/series.pvd", 3, 3)]
    [InlineData("meshio/xml.xdmf", 3, 3)]
    [InlineData("meshio/hdf.xdmf", 3, 3)]
    [InlineData("dolfin/series.pvd", 3, 2)]
    [InlineData("dolfin/series.xdmf", 3, 2)]
    [InlineData("dolfinx/series.pvd", 3, 2)]
    [InlineData("dolfinx/series.xdmf", 3, 2)]
    [InlineData("paraview/series.pvd", 3, 3)]
    [InlineData("paraview/xdmf2.xmf", 3, 3)]
    [InlineData("paraview/xdmf3.xmf", 3, 3)]
    public void The_displacements_are_read_with_their_places(string name, int times, int axes)
    {
        var record = Read(Fixture(name));
        Assert.Equal(Enumerable.Range(1, times).Select(k => 0.25 * k), record.Times);
        Assert.Equal(["0.x", "0.y", "0.z", "1.x"], record.Channels.Take(4).Select(channel => channel.Name));
        Assert.Equal(12, record.Channels.Length);
        Assert.Equal(4, record.Channels.DistinctBy(channel => Math.Round(channel.Place[0] + 4 * channel.Place[1])).Count());
        AssertMotion(record, Quantity.Displacement, [1, -2, axes == 3 ? 3 : 0]);
        Assert.DoesNotContain(Notes, note => note.Contains("warning"));
    }

    [Theory]
    [InlineData("vtk/layouts.pvd", "velocity", 30)]
    [InlineData("dolfinx/series.xdmf", "v", 0)]
    public void A_velocity_is_known_by_its_name(string name, string field, double z) =>
        AssertMotion(Read(Fixture(name), new() { Variables = [field] }), Quantity.Velocity, [10, -20, z]);

    [Fact]
    public void A_scalar_gives_a_channel_for_each_node()
    {
        var record = Read(Fixture("meshio/hdf.xdmf"), new() { Variables = ["w"] });
        Assert.Equal(["0.w", "1.w", "2.w", "3.w"], record.Channels.Select(channel => channel.Name));
        AssertMotion(record, Quantity.Displacement, [1]);
    }

    [Theory]
    [InlineData("vtk/raw.vtu", null, "Name the .pvd file")]
    [InlineData("dolfinx/series000000.pvtu", null, "Name the .pvd file")]
    [InlineData("dolfin/checkpoint.xdmf", null, "write_checkpoint")]
    [InlineData("meshio/xml.xdmf", "stress", "not given at the nodes")]
    [InlineData("meshio/xml.xdmf", "strain", "--var velocity")]
    public void What_is_no_motion_of_nodes_is_refused_with_the_remedy(string name, string? field, string remedy) =>
        Assert.Contains(remedy, Refusal(Fixture(name), new() { Variables = field is null ? null : [field] }));

    [Theory]
    [InlineData("vtk/layouts.pvd", "layouts.pvd", "raw.vtu", "lz4.vtu", "compressed by vtkLZ4DataCompressor")]
    [InlineData("vtk/layouts.pvd", "layouts.pvd", "raw.vtu", "gone.vtu", "'gone.vtu', which is missing")]
    [InlineData("vtk/layouts.pvd", "layouts.pvd", "raw.vtu", "file://localhost/raw.vtu", "not a local file")]
    [InlineData("vtk/layouts.pvd", "layouts.pvd", "raw.vtu", @"\\localhost\raw.vtu", "not a local file")]
    [InlineData("vtk/layouts.pvd", "layouts.pvd", "\"0.5\"", "\"0.75\"", "twice at t = 0.75")]
    [InlineData("vtk/layouts.pvd", "ascii.vtu", "0 0 0 2 0 0", "0 0 0 2.1 0 0", "mesh changes at t = 0.5")]
    [InlineData("vtk/layouts.pvd", "ascii.vtu", "Points=\"4\"", "Points=\"4000000\"", "in ascii.vtu, an array has 12 numbers")]
    [InlineData("meshio/series.pvd", "0.25.vtu", "Points=\"4\"", "Points=\"4000000\"", "does not fit the number of points")]
    [InlineData("meshio/hdf.xdmf", "hdf.xdmf", "\"4 3\"", "\"4000000 3\"", "do not fit")]
    [InlineData("dolfin/series.xdmf", "series.xdmf", "\"4 ", "\"4000000 ", "is 4 x 2, not 4000000 x 2")]
    [InlineData("dolfin/series.xdmf", "series.xdmf", "\"4 3\"", "\"3 4\"", "do not fit its 4 nodes")]
    [InlineData("dolfin/series.xdmf", "series.xdmf", "\"XY\"", "\"ORIGIN_DXDY\"", "geometry of the type 'ORIGIN_DXDY'")]
    [InlineData("dolfin/series.xdmf", "series.xdmf", "Grid[1]", "Grid[2]", "leads nowhere")]
    [InlineData("dolfin/series.xdmf", "series.xdmf", "Grid[1]", "Grid[count(//*)]", "not a plain path")]
    [InlineData("dolfin/series.xdmf", "series.xdmf", "<Time Value=\"0.5\" />", "", "grid 2 of its series has no time")]
    public void A_series_that_cannot_be_read_right_is_refused(string name, string edited, string old, string text, string cause)
    {
        var path = Copied(name);
        Save(edited, File.ReadAllText(In(edited)).Replace(old, text));
        AssertRefusedCheaply(cause, path);
    }

    [Fact]
    public void Big_endian_HDF5_is_not_read_as_little_endian()
    {
        var path = Copied("meshio/hdf.xdmf");
        var bytes = File.ReadAllBytes(In("hdf.h5"));

        // The first bytes of the datatype message of a double. The lowest bit of the second is the byte order.
        bytes[bytes.AsSpan().IndexOf<byte>([0x11, 0x20, 0x3f, 0, 8]) + 1] |= 1;
        Save("hdf.h5", bytes);
        Assert.Contains("Byte order", Refusal(path));
    }

    [Fact]
    public void Parts_and_pieces_are_joined_without_their_ghost_nodes()
    {
        Save("a.vtu", Vtu(Piece("0 0 0 1 0 0", "1 2 3 4", "0 1") + Piece("1 0 0", "3 4", "0")));
        Save("b.vtu", Vtu(Piece("2 0 0", "5 6", "0")));
        var record = Read(Pvd((0.5, 0, "a"), (1.5, 0, "a"), (0.5, 1, "b"), (1.5, 1, "b"), (1.5, 1, "b")));
        Assert.Equal(["0.x", "0.y", "2.x", "2.y", "3.x", "3.y"], record.Channels.Select(channel => channel.Name));
        Assert.Equal([1, 2, 3, 4, 5, 6], record.Values.Column(1));
        Assert.Equal([2, 0, 0], record.Channels[^1].Place);
    }

    [Fact]
    public void Doubtful_times_are_reported()
    {
        Save("a.vtu", Vtu(Piece("0 0 0", "1 2", "0")));
        Save("b.vtu", Vtu(Piece("0 0 0", "1 2", "0").Replace("\"u\"", "\"vtkOther\"")));
        Assert.Equal([1, 2], Read(Pvd((0, 0, "b"), (2, 0, "a"), (1, 0, "a"))).Times);
        AssertNoted("may only count the steps");
        AssertNoted("not listed in order");
        AssertNoted("1 of its 3 times have no 'u'");
    }

    [Fact]
    public void Fields_whose_names_differ_in_case_are_told_apart()
    {
        Save("a.vtu", Vtu(Piece("0 0 0", "1 2", "7").Replace("vtkGhostType", "U")));
        var path = Pvd((0.5, 0, "a"), (1, 0, "a"));
        Assert.Contains("Choose one", Refusal(path));
        Assert.Equal(7, Read(path, new() { Variables = ["U"] }).Values[0, 0]);
        Assert.Equal(1, Read(path, new() { Variables = ["u"] }).Values[0, 0]);
    }

    [Fact]
    public void XDMF_may_list_its_times_and_cut_slabs_from_a_binary_file()
    {
        var record = Read(SlabSeries());
        Assert.Equal([0.1, 0.2, 0.3], record.Times);
        Assert.Equal(["0.x", "0.y", "1.x", "1.y"], record.Channels.Select(channel => channel.Name));
        Assert.Equal([1, 4, 0], record.Channels[^1].Place);
        Assert.Equal([1, 2, 4, 5, 7, 8, 10, 11, 13, 14, 16, 17], Operators.flat(record.Values));
        Assert.All(record.Channels, channel => Assert.Equal(Quantity.Acceleration, channel.Quantity));
    }

    [Theory]
    [InlineData("<Xdmf><Domain><include xpointer='element(/1/1/1)'/></Domain></Xdmf>", "in a circle")]
    [InlineData(
        "<Xdmf><Domain><Grid GridType='Tree'><include xpointer='xpointer(//Grid)'/></Grid></Domain></Xdmf>",
        "levels of nesting"
    )]
    [InlineData("<!DOCTYPE Xdmf [<!ENTITY mesh SYSTEM 'mesh.xml'>]><Xdmf>&mesh;</Xdmf>", "XML entities")]
    [InlineData("<Xdmf><Domain><Grid/></Domain></Xdmf>", "not a time history")]
    [InlineData("# vtk DataFile Version 3.0\nbeam\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n0 0 0\n1 0 0\n", "legacy VTK")]
    public void A_file_that_leads_to_no_series_is_refused(string text, string cause)
    {
        Save("mesh.xml", "<Domain/>");
        AssertRefusedCheaply(cause, Save("f", text));
    }

    [Theory]
    [InlineData("raw-zlib")]
    [InlineData("base64")]
    public void A_damaged_grid_gives_a_record_or_a_message(string name)
    {
        File.Copy(Fixture($"vtk/{name}.vtu"), In("a.vtu"));
        AssertDamageIsSurvived(In("a.vtu"), Pvd((0.5, 0, "a"), (1, 0, "a")));
    }

    [Theory]
    [InlineData("dolfinx/series.pvd", "series.pvd")]
    [InlineData("meshio/xml.xdmf", "xml.xdmf")]
    [InlineData("dolfin/series.xdmf", "series.h5")]
    public void A_damaged_series_gives_a_record_or_a_message(string name, string damaged) =>
        AssertDamageIsSurvived(In(damaged), Copied(name));

    [Fact]
    public void A_damaged_series_of_slabs_gives_a_record_or_a_message() => AssertDamageIsSurvived(In("f"), SlabSeries());

    private static void AssertDamageIsSurvived(string damaged, string path) =>
        Assert.InRange(Damage.Refusals(damaged, () => DataReader.Read([path], new())), 100, Damage.Trials);

    /// <summary>The motion of make.py, which follows from the place and the time.</summary>
    private static void AssertMotion(Record record, Quantity quantity, double[] direction)
    {
        foreach (var (row, channel) in record.Channels.Index())
        {
            Assert.Equal(quantity, channel.Quantity);
            var amplitude = (1 + channel.Place[0] + 4 * channel.Place[1]) * direction[row % direction.Length];
            foreach (var (sample, time) in record.Times.Index())
                Assert.Equal(amplitude * (time * time - 2), record.Values[row, sample], 1e-12);
        }
    }

    private static string Vtu(string pieces) =>
        $"<VTKFile type='UnstructuredGrid'><UnstructuredGrid>{pieces}</UnstructuredGrid></VTKFile>";

    private static string Piece(string places, string motion, string ghosts) =>
        $"""
        <Piece NumberOfPoints="{ghosts.Split(' ').Length}">
          <Points><DataArray NumberOfComponents="3" format="ascii">{places}</DataArray></Points>
          <PointData>
            <DataArray Name="u" NumberOfComponents="2" format="ascii">{motion}</DataArray>
            <DataArray Name="vtkGhostType" format="ascii">{ghosts}</DataArray>
          </PointData>
        </Piece>
        """;

    private string Pvd(params (double Time, int Part, string File)[] entries)
    {
        var sets = entries.Select(entry => $"<DataSet timestep='{entry.Time}' part='{entry.Part}' file='{entry.File}.vtu'/>");
        return Save("f.pvd", $"<VTKFile type='Collection'><Collection>{string.Concat(sets)}</Collection></VTKFile>");
    }

    /// <summary>The numbers 0 to 17 are 3 times of 2 nodes of 3 components, of which the last two are taken.</summary>
    private string SlabSeries()
    {
        Save("all.bin", [0xff, .. Enumerable.Range(0, 18).SelectMany(k => new byte[] { 0, (byte)k })]);
        Save("mesh.xml", """
            <Geometry Type="X_Y"><DataItem Dimensions="2">0 1</DataItem><DataItem Dimensions="2">3 4</DataItem></Geometry>
            """);
        var grids = Enumerable.Range(0, 3).Select(step => $"""
            <Grid><xi:include href="mesh.xml"/><Attribute Name="accel"><DataItem ItemType="HyperSlab">
              <DataItem Dimensions="3 3">{step} 0 1  1 1 1  1 2 2</DataItem>
              <DataItem Reference="XML">/Xdmf/Domain/DataItem[@Name="all"]</DataItem>
            </DataItem></Attribute></Grid>
            """);
        return Save("f", $"""
            <Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>
              <DataItem Name="all" Dimensions="3 2 3" Format="Binary" NumberType="Int" Precision="2" Endian="Big" Seek="1">
                all.bin
              </DataItem>
              <Grid GridType="Collection" CollectionType="Temporal">
                <Time TimeType="List"><DataItem Dimensions="3">0.1 0.2 0.3</DataItem></Time>
                {string.Concat(grids)}
              </Grid>
            </Domain></Xdmf>
            """);
    }
}
