using LOpInf.Formats;

namespace LOpInf.Tests;

public abstract class ExportTests : Scratch
{
    private const string Q0 = "1.9, -0.4, 0.7, 1",
        V0 = "-2, 3, 0.5, 1";

    private static readonly string[] Names = ["\"]; exit(3) # \\", "'); exit(3); %", "*/ @DATA@ ??/", "Weg ä"];

    private readonly double[] predicted;

    protected ExportTests(bool isPlain)
    {
        var random = new Random(2);
        var guarded = Samples.Guarded(new Random(5));
        Term[] more = [Samples.Term("power_law", Variable.State, random), Samples.Term("dahl", Variable.State, random)];
        Channel[] channels = [.. Names.Select((name, i) => new Channel(name, "", null, isPlain ? default : (Quantity)(i % 3)))];
        OutputTerm[] extras =
        [
            new(OutputSource.Position, random.Normal(4, 3, 0.1)),
            new(OutputSource.Acceleration, random.Normal(4, 3, 0.1)),
            new(OutputSource.Products, random.Normal(4, 6, 1)),
        ];
        var offset = CreateVector.Dense(random.Normal(4, 0.1));
        var outputs = new OutputMap(
            channels,
            offset,
            CreateVector.Dense([1, 2, 1, 0.5]),
            random.Normal(4, 3, 1).QR().Q,
            isPlain ? [] : extras
        );
        var model = Make.ModelOf(guarded with { Terms = isPlain ? [] : [.. guarded.Terms, .. more] }).WithOutputs(outputs);
        AtomicFiles.Write((In("model.npz"), stream => ModelFile.Write(stream, model)));
        Succeed(
            "predict",
            Folder,
            "--state",
            Save("state.csv", $"{Q0}\n{V0}\n"),
            "--dt",
            0.05,
            "--duration",
            2,
            "--out",
            In("predicted.npy")
        );
        predicted = Operators.flat(ReadRecord(In("predicted.npy")).Values);
    }

    [SkippableFact]
    public void Python_agrees_with_predict() =>
        Check("python", () =>
            NumPy(
                $"import model\nprint(*map(float, model.simulate([{Q0}], [{V0}], 0.05, 40).ravel()))\nprint('|'.join(model.CHANNELS).encode().hex())"
            )
        );

    [SkippableFact]
    public void Octave_agrees_with_predict() =>
        Check("matlab", () =>
            Octave(
                $"[x, names] = simulate([{Q0}], [{V0}], 0.05, 40); printf('%.17g ', x'); printf('\\n'); printf('%02x', uint8(strjoin(names, '|')))"
            )
        );

    [SkippableFact]
    public void C_agrees_with_predict() => Check("c", () =>
        {
            Skip.If(!Programs("gcc").Any(), "gcc is not installed.");
            Save(
                "main.c",
                $$"""
                #include <stdio.h>
                #include "model.h"
                int main(void) {
                    double q0[] = { {{Q0}} }, v0[] = { {{V0}} }, x[41 * MODEL_CHANNELS];
                    if (simulate(q0, v0, 0.05, 40, x)) return 1;
                    for (int k = 0; k < 41 * MODEL_CHANNELS; k++) printf("%.17g ", x[k]);
                    for (int k = 0; k < MODEL_CHANNELS; k++) {
                        printf(k ? "7c" : "\n");
                        for (const char *letter = model_channel_names[k]; *letter; letter++) printf("%02x", (unsigned char)*letter);
                    }
                }
                """
            );
            var built = Execute(
                "gcc",
                "-std=c99",
                "-pedantic",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-O2",
                "main.c",
                "model.c",
                "-o",
                "main",
                "-lm"
            );
            Assert.True(built.Status == 0, built.Errors);
            return Execute(In("main")).Output;
        });

    private void Check(string language, Func<string> run)
    {
        Succeed("export", Folder, "--to", language, "--out", Folder);
        var lines = run().Split('\n', StringSplitOptions.TrimEntries);
        Assert.InRange(Make.RelativeError(predicted, [.. lines[0].Split(' ').Select(double.Parse)]), 0, 1e-8);
        Assert.Equal(string.Join('|', Names), System.Text.Encoding.UTF8.GetString(Convert.FromHexString(lines[1])));
    }

    /// <summary>It has every term, law and output, and starts beyond its guard, so fast that the step must be halved.</summary>
    public class OfEverything() : ExportTests(isPlain: false);

    /// <summary>It has no term, no memory and no extra output, so each of those lists is empty.</summary>
    public class OfALinearModel() : ExportTests(isPlain: true);
}
