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
        var stored = ModelFile.Read(Path.Combine(Repository, "tests/Fixtures/model-v1.npz"));
        Assert.Equal(10, stored.Dynamics.Terms.Count);

        // The forces were worked out in NumPy, from the formulas of docs/model-file.md.
        Assert.InRange(
            Make.RelativeError([22.6551037, 1.8668847, 32.1733499], Forces.Of(stored.Dynamics, [1.2, -0.4, 0.5], [-1, 0.9, 2.8])),
            0,
            1e-7
        );
    }

    [SkippableFact]
    public void NumPy_opens_it_and_we_open_what_NumPy_changed()
    {
        var printed = NumPy(
            """
            import json, zipfile
            file = np.load('model.npz')
            print(json.loads(file['model.json'])['format_version'], file['term2_directions'].shape, repr(float(file['stiffness'][2, 0])))
            arrays = {name: file[name] for name in file.files if name != 'model.json'}
            np.savez_compressed('changed.npz', **{**arrays, 'offset': np.array([1, 2, 3])})
            with zipfile.ZipFile('changed.npz', 'a') as changed: changed.writestr('model.json', file['model.json'])
            """
        );
        Assert.Equal($"1 (2, 3) {model.Dynamics.Stiffness[2, 0]}", printed);
        Assert.Equal([1, 2, 3], ModelFile.Read(In("changed.npz")).Offset);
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

    [Fact]
    public void A_later_format_asks_for_an_update()
    {
        using (var zip = ZipFile.Open(In(ModelFile.Name), ZipArchiveMode.Update))
        {
            zip.GetEntry("model.json")!.Delete();
            using var manifest = zip.CreateEntry("model.json").Open();
            manifest.Write("{\"format_version\": 99}"u8);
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
}
