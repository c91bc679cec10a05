using System.IO.Compression;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class ModelFileTests : Scratch
{
    private static readonly double[] Position = [0.3, -0.2, 0.5],
        Velocity = [-1, 0.4, 0.8];
    private readonly Model model = Make.ModelOf(Samples.Guarded(new Random(5)));

    public ModelFileTests() => AtomicFiles.Write((In(ModelFile.Name), stream => ModelFile.Write(stream, model)));

    [Fact]
    public void A_model_comes_back_with_the_same_forces_and_the_same_bytes()
    {
        var (back, again) = (ModelFile.Read(Folder), new MemoryStream());
        Assert.Equal(Forces.Of(model.Dynamics, Position, Velocity), Forces.Of(back.Dynamics, Position, Velocity));
        ModelFile.Write(again, back);
        Assert.Equal(File.ReadAllBytes(In(ModelFile.Name)), again.ToArray());
    }

    [Fact]
    public void The_stored_file_of_version_1_opens_whole()
    {
        var stored = ModelFile.Read(Fixture(1));
        Assert.Equal(10, stored.Dynamics.Terms.Count);

        // The forces were worked out in NumPy, from the formulas of docs/model-file.md.
        Assert.InRange(
            Make.RelativeError([22.6551037, 1.8668847, 32.1733499], Forces.Of(stored.Dynamics, [1.2, -0.4, 0.5], [-1, 0.9, 2.8])),
            0,
            1e-7
        );
    }

    /// <summary>The expected files are what the release of that format wrote.</summary>
    [Theory]
    [InlineData("free.csv", "--state state.csv --dt 0.05")]
    [InlineData("acceleration.csv", "--state state.csv --dt 0.05 --quantity acceleration")]
    [InlineData("forced.csv", "--start free.csv --force force.csv --mass 2")]
    public void The_stored_file_of_version_1_predicts_as_it_did(string expected, string options)
    {
        string Stored(string name) => Path.Combine(Repository, "tests/Fixtures/model-v1-predictions", name);
        var arguments = options.Split(' ').Select(word => word.EndsWith(".csv", StringComparison.Ordinal) ? Stored(word) : word);
        Succeed(["predict", Fixture(1), .. arguments, "--duration", 1, "--out", In("out.csv")]);
        Assert.InRange(Make.RelativeError(ReadRecord(Stored(expected)).Values, ReadRecord(In("out.csv")).Values), 0, 1e-9);
    }

    [Fact]
    public void A_model_of_version_1_is_saved_as_version_2_without_a_made_up_provenance()
    {
        var stored = ModelFile.Read(Fixture(1));
        AtomicFiles.Write((In(ModelFile.Name), stream => ModelFile.Write(stream, stored)));
        var back = ModelFile.Read(Folder);
        Assert.Equal(Provenance.Of("auto"), back.Provenance);
        Assert.Equal(Forces.Of(stored.Dynamics, Position, Velocity), Forces.Of(back.Dynamics, Position, Velocity));
    }

    [Fact]
    public void The_stored_file_of_version_2_opens_whole_and_predicts_under_its_own_inputs()
    {
        var truth = WholeEquation.Solve(Make.Times(1001, 0.01));
        var stored = ModelFile.Read(Fixture(2));
        Assert.Equal(WholeEquation.Model().Provenance, stored.Provenance);
        Assert.Equal(WholeEquation.Inputs, stored.Inputs);

        var start = InitialState.Of(stored, truth);
        var predicted = Prediction.stream(stored, start, truth.Inputs, [2, 0], 10, Integration.quietly, _ => { }).ToRecord();
        Assert.InRange((truth.Select([2, 0]).Values - predicted.Values).Enumerate().Max(Math.Abs), 0, 1e-3);
    }

    [Fact]
    public void Every_part_of_the_equation_is_written_as_the_stored_file_of_version_2_has_it()
    {
        var written = new MemoryStream();
        ModelFile.Write(written, WholeEquation.Model());
        Assert.Equal(Entries(File.OpenRead(Fixture(2))), Entries(written));
    }

    [SkippableFact]
    public void NumPy_opens_it_and_we_open_what_NumPy_changed()
    {
        var printed = NumPy(
            """
            import json, zipfile
            file = np.load('model.npz')
            print(json.loads(file['model.json'])['format_version'], file['term4_directions'].shape, repr(float(file['stiffness'][2, 0])))
            arrays = {name: file[name] for name in file.files if name != 'model.json'}
            np.savez_compressed('changed.npz', **{**arrays, 'offset': np.array([1, 2, 3])})
            with zipfile.ZipFile('changed.npz', 'a') as changed: changed.writestr('model.json', file['model.json'])
            """
        );
        Assert.Equal($"2 (2, 3) {model.Dynamics.Stiffness[2, 0]}", printed);
        Assert.Equal([1, 2, 3], ModelFile.Read(In("changed.npz")).Outputs.Offset);
    }

    [Fact]
    public void Damage_is_refused_or_changes_nothing()
    {
        var expected = Forces.Of(model.Dynamics, Position, Velocity);
        var refusals = Damage.Refusals(In(ModelFile.Name), () =>
            Assert.Equal(expected, Forces.Of(ModelFile.Read(Folder).Dynamics, Position, Velocity))
        );
        Assert.InRange(refusals, Damage.Trials / 2, Damage.Trials);
    }

    [Theory]
    [InlineData("\"format_version\": 2", "\"format_version\": 99")]
    [InlineData("\"dahl\"", "\"iwan\"")]
    public void What_a_later_release_wrote_asks_for_an_update(string now, string later)
    {
        using (var zip = ZipFile.Open(In(ModelFile.Name), ZipArchiveMode.Update))
        {
            string text;
            using (var reader = new StreamReader(zip.GetEntry("model.json")!.Open()))
                text = reader.ReadToEnd();
            zip.GetEntry("model.json")!.Delete();
            using var manifest = new StreamWriter(zip.CreateEntry("model.json").Open());
            manifest.Write(text.Replace(now, later));
        }
        Assert.Contains("Update lopinf", Assert.Throws<InputException>(() => ModelFile.Read(Folder)).Message);
    }

    [Fact]
    public void A_write_that_fails_leaves_the_earlier_files_and_nothing_else()
    {
        var before = File.ReadAllBytes(In(ModelFile.Name));
        Assert.Throws<RunException>(() =>
            AtomicFiles.Write(
                (In(ModelFile.Name), stream => stream.WriteByte(1)),
                (In("summary.json"), _ => throw new IOException("No space left on device"))
            )
        );
        Assert.Equal([In(ModelFile.Name)], Directory.GetFiles(Folder));
        Assert.Equal(before, File.ReadAllBytes(In(ModelFile.Name)));
    }

    private static string Fixture(int version) => Path.Combine(Repository, $"tests/Fixtures/model-v{version}.npz");

    private static (string Name, uint Checksum)[] Entries(Stream stream)
    {
        using var zip = new ZipArchive(stream);
        return [.. zip.Entries.Select(entry => (entry.FullName, entry.Crc32))];
    }
}
