namespace LOpInf.Tests;

public abstract class ExportTests : ExportScratch
{
    private const string Q0 = "1.9, -0.4, 0.7, 1",
        V0 = "-2, 3, 0.5, 1";

    private static readonly string[] Names = ["\"]; exit(3) # \\", "'); exit(3); %", "*/ @DATA@ ??/", "Weg ä"];

    private readonly double[] predicted;
    private readonly int steps;

    // Rows of two inputs, one after another. It is null in free motion.
    private readonly string? inputs;

    /// <param name="inputDelay">Null for a model without inputs.</param>
    protected ExportTests(bool isPlain, double? inputDelay = null, int steps = 40)
    {
        this.steps = steps;
        var random = new Random(2);
        var guarded = Samples.Guarded(new Random(5));
        Term[] more = [Samples.Term("power_law", Variable.State, random)];
        Channel[] channels = [.. Names.Select((name, i) => new Channel(name, "", null, isPlain ? default : (Quantity)(i % 3)))];
        OutputTerm[] extras =
        [
            new(OutputSource.Position, random.Normal(4, 3, 0.1)),
            new(OutputSource.Acceleration, random.Normal(4, 3, 0.1)),
            new(OutputSource.Products, random.Normal(4, OutputMap.ProductCount(3, degree: 4), 1)),
        ];
        OutputTerm[] feedthrough = inputDelay is null ? [] : [new(OutputSource.Input, new Random(3).Normal(4, 2, 1))];
        var offset = CreateVector.Dense(random.Normal(4, 0.1));
        var outputs = new OutputMap(
            channels,
            offset,
            CreateVector.Dense([1, 2, 1, 0.5]),
            random.Normal(4, 3, 1).QR().Q,
            isPlain ? feedthrough : [.. extras, .. feedthrough]
        );
        var model = Make.ModelOf(guarded with { Terms = isPlain ? [] : [.. guarded.Terms, .. more] }).WithOutputs(outputs);
        string[] force = [];
        if (inputDelay is { } delay)
        {
            var times = Make.Times(steps + 1, 0.05);
            var history = new Record("", [new("F", ""), new("G", "")], times, random.Normal(2, times.Length, 3));
            var driven = model.Dynamics with { InputMatrix = random.Normal(6), InputDelay = delay };
            model = Model.Of(driven, history.Channels, outputs, model.Range, model.Provenance);
            inputs = string.Join(", ", Operators.flat(history.Values));
            force = ["--force", Save("force.csv", history)];
        }
        model.Save(In("model.npz"));
        var state = Save("state.csv", $"{Q0}\n{V0}\n");
        predicted = Predict(["--state", state, .. force, "--dt", 0.05, "--duration", 0.05 * steps]);
    }

    [SkippableFact]
    public void Python_agrees_with_predict()
    {
        var forced = inputs is null ? "" : $", inputs=np.reshape([{inputs}], (-1, 2))";
        var script = $"""
            import model
            print(*map(float, model.simulate([{Q0}], [{V0}], 0.05, {steps}{forced}).ravel()))
            print('|'.join(model.CHANNELS).encode().hex())
            """;
        Check("python", () => NumPy(script));
    }

    [SkippableFact]
    public void Octave_agrees_with_predict()
    {
        var forced = inputs is null ? "" : $", reshape([{inputs}], 2, [])'";
        var script = $"""
            [x, names] = simulate([{Q0}], [{V0}], 0.05, {steps}{forced});
            printf('%.17g ', x'); printf('\n'); printf('%02x', uint8(strjoin(names, '|')))
            """;
        Check("matlab", () => Octave(script));
    }

    [SkippableFact]
    public void C_agrees_with_predict()
    {
        var call = inputs is null
            ? $"simulate(q0, v0, 0.05, {steps}, x)"
            : $"simulate_forced(q0, v0, 0.05, {steps}, (double[]){{ {inputs} }}, x)";
        var main = $$"""
            #include <stdio.h>
            #include "model.h"
            int main(void) {
                double q0[] = { {{Q0}} }, v0[] = { {{V0}} }, x[{{steps + 1}} * MODEL_CHANNELS];
                if ({{call}}) return 1;
                for (int k = 0; k < {{steps + 1}} * MODEL_CHANNELS; k++) printf("%.17g ", x[k]);
                for (int k = 0; k < MODEL_CHANNELS; k++) {
                    printf(k ? "7c" : "\n");
                    for (const char *letter = model_channel_names[k]; *letter; letter++) printf("%02x", (unsigned char)*letter);
                }
            }
            """;
        Check("c", () => RunC(main));
    }

    private void Check(string language, Func<string> run)
    {
        Succeed("export", Folder, "--to", language, "--out", Folder);
        var lines = run().Split('\n', StringSplitOptions.TrimEntries);
        Assert.InRange(Make.RelativeError(predicted, Numbers(lines[0])), 0, 1e-8);
        Assert.Equal(string.Join('|', Names), System.Text.Encoding.UTF8.GetString(Convert.FromHexString(lines[1])));
    }

    /// <summary>It has every term, law and output, and starts beyond its guard, so fast that the step must be halved.</summary>
    public class OfEverything() : ExportTests(isPlain: false);

    /// <summary>It has no term, no memory and no extra output, so each of those lists is empty.</summary>
    public class OfALinearModel() : ExportTests(isPlain: true);

    /// <summary>Its inputs are band-limited, pass straight to the channels too, and act before they are recorded.</summary>
    public class OfEverythingUnderInputs() : ExportTests(isPlain: false, inputDelay: -0.02);

    /// <summary>Its inputs have so few samples that they run straight, and they act late.</summary>
    public class UnderFewSamples() : ExportTests(isPlain: true, inputDelay: 0.07, steps: 10);
}
