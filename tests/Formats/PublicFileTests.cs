using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>Other people's files, against an independent reader or against what their own text says.</summary>
public class PublicFileTests : Scratch
{
    [SkippableFact]
    public void Every_real_matrix_in_the_MAT_samples_reads_as_SciPy_or_h5py_reads_it()
    {
        var expected = NumPy(
                $$"""
                import glob, h5py, scipy.io
                def show(path, name, x):
                    if isinstance(x, dict):
                        for key in x: key[0] in '_#' or show(path, f'{name}.{key}'.strip('.'), x[key])
                    elif isinstance(x, np.ndarray) and x.dtype.kind in 'fiu' and x.ndim in (1, 2) and 1 < x.size < 99 and np.isfinite(x).all():
                        print(path, name, *map(float, x.ravel()), sep='|')
                for path in glob.glob('{{Shared("formats/mat")}}/*endian.mat') + glob.glob('{{Shared(
                    "formats/mat"
                )}}/test[dms]*'):
                    show(path, '', scipy.io.loadmat(path, simplify_cells=True))
                for path, name in ('testhdf5_7.4_GLNX86', 'testdouble'), ('testfile1', 'data/arr_float'), ('testfile1', 'data/arr_two_three'):
                    path = f'{{Shared("formats/mat73")}}/{path}.mat'
                    show(path, name.replace('/', '.'), h5py.File(path)[name][()].T)
                """
            )
            .Split('\n')
            .Select(line => line.Split('|'))
            .ToArray();
        Assert.InRange(expected.Length, 20, 99);
        Assert.All(expected, line => Assert.Equal(
                line[2..].Select(double.Parse),
                Operators.flat(
                    ReadRecord(
                        line[0],
                        new()
                        {
                            Variables = [line[1]],
                            Step = 1,
                            Samples = SampleAxis.Rows,
                        }
                    ).Values
                )
            ));
    }

    [SkippableTheory]
    [InlineData("formats/lvm/short.lvm", null, 10, "Response (Trigger) [m/s^2]", 3.90625e-5, 1.208403)]
    [InlineData("formats/lvm/multi_time_column.lvm", null, 3, "Acceleration [g]", 1.953125e-5, 0.502991)]
    [InlineData("formats/lvm/with_comments.lvm", null, 9, "Temperatura [°C]", 0.328878, 5.310735)]
    [InlineData("formats/lvm/with_empty_fields.lvm", null, 7, "Dev0/Ai0 1", 0.001, -0.009206)]
    [InlineData("formats/lvm/long_single_header_multi_ch.lvm", null, 16384, "m_2 [m/s^2]", 0.000977, 0.247439)]
    [InlineData("formats/abaqus/abaqus.rpt", "2", 54, "XYData-5", 0.02, -3.33517e-3)]
    [InlineData("formats/abaqus/history.rpt", null, 101, "CPRESS_n4", 0.02, 0)]
    [InlineData("formats/calculix/pendel.frd", null, 65, "8.z", 2e-5, 6.28e-4)]
    [InlineData("formats/uff/Sample_UFF58b_bin.uff", null, 79292, "Mic 01.0Scalar [Pa]", 1.52588e-5, -1.72957e-2)]
    [InlineData("formats/uff/binary8byte.uff", null, 250, "1 [g]", 0.01, 0.309017)]
    [InlineData("datasets/strip/strip-12N.dat", null, 2000, "6.z", 1.0002, 1.080464e-4)]
    public void The_second_sample_is_what_the_file_says(
        string path,
        string? part,
        int samples,
        string label,
        double time,
        double value
    )
    {
        var record = ReadRecord(Shared(path), new() { Variables = part is null ? null : [part], Channels = [label] });
        Assert.Equal(samples, record.Samples);
        Assert.InRange(Make.RelativeError([time, value], [record.Times[1], record.Values[0, 1]]), 0, 1e-5);
    }

    [SkippableTheory]
    [InlineData("formats/calculix/beamf.frd", "a modal result")]
    [InlineData("formats/uff/uff55_translation.uff", "no data set 58")]
    [InlineData("formats/uff/sample_dataset58_psd.uff", "a spectrum")]
    [InlineData("formats/uff/non_ascii_header.uff", "a spectrum")]
    [InlineData("formats/mat/matlab-object.mat", "a MATLAB object")]
    [InlineData("formats/mat/testcomplex_6.1_SOL2.mat", "complex")]
    [InlineData("formats/mat/testsparse_7.4_GLNX86.mat", "sparse")]
    [InlineData("datasets/brake-reuss/ForcedFrequencyResponses.mat", "a frequency response")]
    [InlineData("datasets/sloshing/Measurements_A=0.09%.txt", "a frequency response")]
    public void What_is_no_time_history_is_refused_as_such(string path, string cause) =>
        Assert.Matches($"{cause}.*not a time history", Assert.Throws<InputException>(() => ReadRecord(Shared(path))).Message);
}
