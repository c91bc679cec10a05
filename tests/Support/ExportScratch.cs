using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>What a user's program asks of an export. Null stands for the defaults, for rest and for free motion.</summary>
internal sealed record ExportRun(double Step, int Steps)
{
    public ParameterValue[]? Parameters { get; init; }

    public double[]? Displacements { get; init; }

    public double[]? Velocities { get; init; }

    /// <summary>Steps + 1 rows.</summary>
    public double[][]? Inputs { get; init; }

    /// <summary>Otherwise the inputs go straight from row to row.</summary>
    public bool Holds { get; init; }

    /// <summary>One call for the whole run, in place of one for each step.</summary>
    public bool IsWhole { get; init; }
}

/// <summary>A test that exports the model in its folder, and drives that as a user's program would.</summary>
public abstract class ExportScratch : Scratch
{
    private static string? fmpy;

    public static TheoryData<string> Targets => ["python", "matlab", "c", "fmu"];

    internal static string[] StrictC => ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];

    /// <summary>The rows of the channels, one after another, or "refused".</summary>
    internal string Drive(string target, ExportRun run, params object[] options)
    {
        Skip.If(target is "c" or "fmu" && !Programs("gcc").Any(), "gcc is not installed.");
        Succeed(["export", Folder, "--to", target, "--out", Folder, .. options]);
        return target switch
        {
            "python" => NumPy(InPython(run)),
            "matlab" => Octave(InMatlab(run)),
            "c" => RunC(InC(run)),
            _ => FmPy(InFmPy(run)),
        };
    }

    internal static double[] Numbers(string text) =>
        [.. text.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];

    internal double[] Predict(params object[] options)
    {
        Succeed(["predict", Folder, "--out", In("predicted.npy"), .. options]);
        return Operators.flat(ReadRecord(In("predicted.npy"), new() { Samples = SampleAxis.Rows }).Values);
    }

    internal string RunC(string main)
    {
        Skip.If(!Programs("gcc").Any(), "gcc is not installed.");
        Save("main.c", main);
        var built = Execute("gcc", [.. StrictC, "-O2", "main.c", "model.c", "-o", "main", "-lm"]);
        Assert.True(built.Status == 0, built.Errors);
        var outcome = Execute(In("main"));
        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        return outcome.Output;
    }

    /// <summary>Runs a script in the test's folder, with the description of model.fmu and a way to make instances.</summary>
    internal string FmPy(string script)
    {
        fmpy ??=
            Environment.GetEnvironmentVariable("LOPINF_FMPY")
            ?? Programs("python3").FirstOrDefault(own => Execute(own, "-c", "import fmpy").Status == 0);
        Skip.If(fmpy is null, "No python3 with FMPy is installed, and LOPINF_FMPY names none.");
        const string opening = """
            import os, fmpy, numpy as np
            about = fmpy.read_model_description("model.fmu")
            folder = fmpy.extract("model.fmu", os.path.abspath("unit"))
            def instance(**options):
                return fmpy.instantiate_fmu(folder, about, **options)
            """;
        var outcome = Execute(fmpy, "-X", "utf8", "-c", $"{opening}\n{script}");
        Assert.True(outcome.Status == 0, outcome.Output + outcome.Errors);
        return outcome.Output.Trim();
    }

    private static string Listed(IEnumerable<double>? values, string open, string close, string none) =>
        values is null ? none : $"{open}{string.Join(", ", values)}{close}";

    private static string PythonList(IEnumerable<double>? values) => Listed(values, "[", "]", "None");

    private static string PythonValues(ExportRun run) =>
        $"{{{string.Join(", ", (run.Parameters ?? []).Select(one => $"'{one.Name}': {one.Value}"))}}}";

    private static string PythonInputs(ExportRun run) =>
        run.Inputs is null ? "None" : $"np.array([{string.Join(", ", run.Inputs.Select(PythonList))}], float)";

    private static string InPython(ExportRun run) =>
        $$"""
        import model
        q0, v0 = {{PythonList(run.Displacements)}}, {{PythonList(run.Velocities)}}
        values, u = {{PythonValues(run)}}, {{PythonInputs(run)}}
        try:
            if {{run.IsWhole}}:
                rows = model.simulate(q0, v0, {{run.Step}}, {{run.Steps}}, u, parameters=values)
            else:
                u = [None] * {{run.Steps + 1}} if u is None else u
                state = model.start(q0, v0, values)
                rows = [model.channels(state, u[0])]
                for k in range({{run.Steps}}):
                    state, row = model.step(state, {{run.Step}}, u[k], None if {{run.Holds}} else u[k + 1])
                    rows.append(row)
            print(*map(float, np.ravel(rows)))
        except ValueError:
            print("refused")
        """;

    private static string InMatlab(ExportRun run)
    {
        static string Vector(IEnumerable<double>? values) => Listed(values, "[", "]", "[]");
        var values = string.Join(", ", (run.Parameters ?? []).Select(one => $"'{one.Name}', {one.Value}"));
        var inputs = run.Inputs is null ? $"zeros({run.Steps + 1}, 0)" : $"[{string.Join("; ", run.Inputs.Select(Vector))}]";
        var start = $"{Vector(run.Displacements)}, {Vector(run.Velocities)}";
        var whole = $"rows = simulate({start}, {run.Step}, {run.Steps}, u, struct({values}));";
        var steps = $"""
            model = simulate();
            state = model.start({start}, struct({values}));
            rows = model.channels(state, u(1, :));
            for k = 1:{run.Steps}
                [state, rows(k + 1, :)] = model.step(state, {run.Step}, u(k, :){(run.Holds ? "" : ", u(k + 1, :)")});
            end
            """;
        return $"""
            u = {inputs};
            try
                {(run.IsWhole ? whole : steps)}
                printf('%.17g ', rows');
            catch failure
                if isempty(strfind(failure.message, 'must be from')), rethrow(failure); end
                printf('refused');
            end
            """;
    }

    private static string InC(ExportRun run)
    {
        static string Array(IEnumerable<double>? values) => Listed(values, "(double[]){", "}", "NULL");
        var start = $"{Array(run.Parameters?.Select(one => one.Value))}, {Array(run.Displacements)}, {Array(run.Velocities)}";
        var now = run.Inputs is null ? "NULL" : "u + k * MODEL_INPUTS";
        var end = run.Inputs is null || run.Holds ? "NULL" : "u + (k + 1) * MODEL_INPUTS";
        var whole = $"if (model_simulate(&state, {run.Step}, {run.Steps}, u, rows)) return 1;";
        var steps = $"""
            model_channels_now(&state, u, rows);
            for (int k = 0; k < {run.Steps}; k++)
                if (model_step(&state, {run.Step}, {now}, {end}, rows + (k + 1) * MODEL_CHANNELS)) return 1;
            """;
        return $$"""
            #include <stdio.h>
            #include "model.h"
            int main(void) {
                static double rows[{{run.Steps + 1}} * MODEL_CHANNELS];
                const double *u = {{Array(run.Inputs?.SelectMany(row => row))}};
                model_state state;
                if (model_start(&state, {{start}}) == MODEL_BAD_ARGUMENT) return printf("refused") < 0;
                { {{(run.IsWhole ? whole : steps)}} }
                for (int k = 0; k < {{run.Steps + 1}} * MODEL_CHANNELS; k++) printf("%.17g ", rows[k]);
            }
            """;
    }

    /// <summary>The unit takes its displacements from rest, and its straight lines as slopes.</summary>
    private string InFmPy(ExportRun run)
    {
        var model = ModelFile.Read(Folder);
        var fromRest = run.Displacements?.Zip(model.At(run.Parameters ?? []).Outputs.Rest, (given, rest) => given - rest);
        return $$"""
            unit = instance(logger=lambda *_: None)
            def named(test):
                return [one.valueReference for one in about.modelVariables if test(one)]
            inputs, outputs = named(lambda one: one.causality == "input"), named(lambda one: one.causality == "output")
            q0, v0, u = {{PythonList(fromRest)}}, {{PythonList(run.Velocities)}}, {{PythonInputs(run)}}
            unit.setupExperiment()
            unit.enterInitializationMode()
            try:
                for name, value in {{PythonValues(run)}}.items():
                    unit.setReal(named(lambda one: one.name == name), [value])
            except fmpy.fmi1.FMICallException:
                print("refused")
                exit()
            if q0:
                unit.setReal(named(lambda one: one.name.startswith("start_")), q0 + v0)
            if u is not None:
                unit.setReal(inputs, u[0])
            unit.exitInitializationMode()
            rows = [unit.getReal(outputs)]
            for k in range({{run.Steps}}):
                if u is not None:
                    unit.setReal(inputs, u[k])
                    if not {{run.Holds}}:
                        unit.setRealInputDerivatives(inputs, [1] * len(inputs), (u[k + 1] - u[k]) / {{run.Step}})
                unit.doStep(k * {{run.Step}}, {{run.Step}})
                rows.append(unit.getReal(outputs))
            print(*map(float, np.ravel(rows)))
            """;
    }
}
