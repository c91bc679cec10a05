using LOpInf.Formats;

namespace LOpInf.Tests;

public class FormatTests : Scratch
{
    private const string Arrays = """
        import scipy.io, h5py, openpyxl
        t = 0.5 * np.arange(12); x = np.c_[np.arange(12) % 5, -(np.arange(12) % 3)].astype(float)

        """;

    private static readonly Record Expected = Make.RecordOf(Make.Times(12, 0.5), t => [2 * t % 5, -(2 * t % 3)]);

    public static TheoryData<string> Texts => [.. SolverFiles.All.Keys];

    [Theory]
    [InlineData("even.uff", "tip [mm]")]
    [InlineData("uneven-big-endian.uff", "tip [mm]")]
    [InlineData("comma.lvm", "tip [mm]")]
    [InlineData("names.rpt", "U:U2 PI: BEAM-1 N: 7")]
    [InlineData("modal-dynamic.dat", "7.x")]
    [InlineData("dynamic.frd", "7.x")]
    public void The_file_of_a_rig_or_a_solver_reads_as_its_text_says(string name, string label)
    {
        File.WriteAllBytes(In(name), SolverFiles.All[name]);
        var record = ReadRecord(In(name));
        Assert.Equal(label, record.Channels[0].Label);
        Assert.Equal([1.5, -2.5, 3.5], record.Values.Row(0));
        Assert.InRange(Make.RelativeError([0.1, 0.2, 0.3], record.Times), 0, 1e-7);
    }

    [SkippableTheory]
    [InlineData("scipy.io.savemat('f', {'t': t, 'x': x.T}, False, format='4')", 1)]
    [InlineData(
        "scipy.io.savemat('f', {'run': {'Time': t, 'x': x.astype('i1'), 'note': 'hi', 'fs': 7}}, False, do_compression=True)",
        1
    )]
    [InlineData(
        "c = np.empty((3, 2), object); c[:] = [[0, 0]]\nfor r in c: r[0], r[1] = t, x.T\nscipy.io.savemat('f', {'c': c}, False)",
        3
    )]
    [InlineData("scipy.io.savemat('f', {'t': t, 'x': np.dstack([x, x])}, False)", 2)]
    [InlineData("scipy.io.savemat('f', {'dt': 0.5, 'x': x}, False)", 1)]
    [InlineData(
        "f = h5py.File('f', 'w'); f['a/time'] = 1e3 * t; f['a/time'].attrs['units'] = 'ms'; f.create_dataset('a/x', data=x.astype('f4'), compression='gzip'); f['a/names'] = ['q1', 'q2']; f.close()",
        1
    )]
    [InlineData(
        "np.savez_compressed(open('f', 'wb'), time=t, x=np.asfortranarray(x.astype('f4')), secret=np.array([{}], object))",
        1
    )]
    [InlineData(
        "w = openpyxl.Workbook(); w.active.append(['notes']); s = w.create_sheet('run'); s.append([None, 'Title'])\nfor r in [['t', 'q1', 'q2'], *np.c_[t, x].tolist()]: s.append([None, *r])\nw.save('f')",
        1
    )]
    public void What_other_programs_save_is_read_without_options(string script, int records)
    {
        NumPy(Arrays + script);
        var read = DataReader.Read([In("f")], new());
        Assert.Equal(records, read.Count);
        Assert.All(read, record =>
            Assert.Equal(
                [.. Expected.Times, .. Operators.flat(Expected.Values)],
                (double[])[.. record.Times, .. Operators.flat(record.Values)]
            )
        );
    }

    [SkippableFact]
    public void Several_readings_are_listed_with_the_option_that_chooses()
    {
        NumPy(Arrays + "scipy.io.savemat('f.mat', {'s': {'time': t, 'a1': x[:, 0], 'a2': x[:, 1], 'units': 'mm'}})");
        Assert.Contains(
            "--var s.a1 (1 x 12), --var s.a2 (1 x 12)",
            Assert.Throws<ChoiceException>(() => ReadRecord(In("f.mat"))).Message
        );
        Assert.Contains("s.a2", Succeed("inspect", In("f.mat")));
        var joined = ReadRecord(In("f.mat"), new() { Variables = ["a*"] });
        Assert.Equal(["a1 [mm]", "a2 [mm]"], joined.Channels.Select(channel => channel.Label));
        Assert.Equal(Expected.Values, joined.Values);
    }

    [SkippableFact]
    public void SciPy_and_Octave_read_what_convert_writes()
    {
        var path = Save("in.csv", "t,Weg ä [µm],b\n0,1,2\n0.5,3,4\n1,5,6\n");
        foreach (var name in new[] { "out.mat", "out.npz" })
        {
            Succeed("convert", path, In(name));
            Assert.Equal(ReadRecord(path).Channels, ReadRecord(In(name)).Channels);
        }
        Assert.Equal(
            "True",
            NumPy(
                """
                import scipy.io
                files = scipy.io.loadmat('out.mat', simplify_cells=True), np.load('out.npz')
                print(all(f['time'].tolist() == [0, .5, 1] and f['values'][1].tolist() == [3, 4] and f['channels'][0] == 'Weg \xe4' and f['units'][0] == '\xb5m' for f in files))
                """
            )
        );
        Assert.Equal("0.5 3 4 b", Octave("load out.mat; printf('%g %g %g %s', time(2), values(2, :), channels{2})"));
    }

    [Theory, MemberData(nameof(Texts))]
    public void A_damaged_text_format_gives_a_record_or_a_message(string name)
    {
        File.WriteAllBytes(In(name), SolverFiles.All[name]);
        Assert.InRange(Damage.Refusals(In(name), () => DataReader.Read([In(name)], new())), 50, Damage.Trials);
    }

    [Theory]
    [InlineData("record.csv")]
    [InlineData("record.npy")]
    [InlineData("record.npz")]
    [InlineData("record.mat")]
    public void A_damaged_file_of_ours_gives_a_record_or_a_message(string name) =>
        Assert.InRange(Damage.Refusals(Save(name, Expected), () => DataReader.Read([In(name)], new())), 50, Damage.Trials);

    [SkippableTheory]
    [InlineData("format='4'")]
    [InlineData("do_compression=True")]
    [InlineData("do_compression=False")]
    public void A_damaged_MAT_file_gives_a_record_or_a_message(string form)
    {
        var content = form.Contains('4')
            ? "{'t': t, 'x': x, 'units': 'mm'}"
            : "{'s': np.array([{'t': t, 'x': x, 'names': np.array(['a', 'b'], object)}] * 2)}";
        NumPy(Arrays + $"scipy.io.savemat('f.mat', {content}, {form})");
        Assert.InRange(Damage.Refusals(In("f.mat"), () => DataReader.Read([In("f.mat")], new())), 50, Damage.Trials);
    }

    [SkippableTheory]
    [InlineData(
        "f = open('f', 'wb'); np.lib.format.write_array_header_1_0(f, {'descr': '<f8', 'fortran_order': False, 'shape': (10**9, 2)}); f.close()",
        "truncated"
    )]
    [InlineData("f = h5py.File('f', 'w'); f.create_dataset('x', (10**8, 3), 'f8', chunks=True); f.close()", "claims more")]
    [InlineData("f = h5py.File('f', 'w'); g = f.create_group('g'); g['self'] = g; f.close()", "nesting")]
    [InlineData(
        "import zlib; z = zlib.compress(np.array([14, 2**31 - 99], '<u4').tobytes()); open('f', 'wb').write(b'MATLAB 5.0 MAT-file'.ljust(124) + b'\\0\\1IM' + np.array([15, len(z)], '<u4').tobytes() + z)",
        "claims more"
    )]
    public void A_header_that_claims_too_much_is_refused_before_memory_is_taken(string script, string cause)
    {
        NumPy(Arrays + script);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadRecord(In("f"), new() { Step = 1 })).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }
}
