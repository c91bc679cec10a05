using System.IO.Compression;
using System.Xml.Linq;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class FmuTests : ExportScratch
{
    private const string Hostile = "a\"/><x y='&amp;'>]]> %s #r1# @GUID@ ä";

    [SkippableFact]
    public void A_forced_model_of_free_decay_is_valid_and_FMPy_s_own_run_agrees_with_predict()
    {
        SaveModel([new("tip", "mm"), new(Hostile, "mm")]);
        var sine = Make.RecordOf(Make.Times(1001, 0.01), time => [0.002 * Math.Sin(1.5 * time)]);
        var force = Save("force.csv", new Record("", [new("tip", "N")], sine.Times, sine.Values));
        var predicted = Predict("--force", force, "--mass", 3, "--duration", 10);
        ExportFmu("--mass", 3);

        var lines = FmPy(
                """
                from fmpy.validation import validate_fmu
                print(validate_fmu("model.fmu"))
                names = [one.name for one in about.modelVariables if one.causality == "input"]
                time, force = np.loadtxt("force.csv", delimiter=",", skiprows=1).T
                table = np.rec.fromarrays([time, force, 0 * force], dtype=[(name, float) for name in ["time", *names]])
                for smooth in True, False:
                    rows = fmpy.simulate_fmu(
                        "model.fmu", stop_time=10, output_interval=0.01, input=table, start_values={"smooth_inputs": smooth}
                    )
                    print(*(float(value) for row in rows for value in tuple(row)[1:]))
                print(rows.dtype.names[2])
                """
            )
            .Split('\n');
        Assert.Equal("[]", lines[0]);
        Assert.InRange(Make.RelativeError(predicted, Numbers(lines[1])), 0, 1e-6);

        // A held input lags by half a step.
        Assert.InRange(Make.RelativeError(predicted, Numbers(lines[2])), 0.002, 0.02);
        Assert.Equal(Hostile, lines[3]);
    }

    [SkippableFact]
    public void An_accelerometer_that_is_read_after_the_smooth_input_is_set_agrees_with_predict()
    {
        SaveModel([new("tip", "m/s^2", null, Quantity.Acceleration)]);
        var times = Make.Times(101, 0.01);
        var force = new Record("", [new("tip", "N")], times, Operators.columns(1, [.. times.Select(Math.Sin)]));
        var predicted = Predict("--force", Save("force.csv", force), "--mass", 3, "--duration", 1);
        ExportFmu("--mass", 3);
        var rows = FmPy(
            """
            unit = instance()
            unit.setBoolean([4], [True])
            unit.enterInitializationMode()
            unit.exitInitializationMode()
            for k in range(101):
                unit.setReal([1], [np.sin(k * 0.01)])
                print(*unit.getReal([0]))
                unit.doStep(k * 0.01, 0.01)
            """
        );
        Assert.InRange(Make.RelativeError(predicted, Numbers(rows)), 0, 1e-8);
    }

    [SkippableFact]
    public void Two_instances_at_once_keep_their_own_parameters_and_go_back_to_a_saved_state()
    {
        Heated.Model().Save(In("model.npz"));
        ExportFmu();
        var lines = FmPy(
                """
                reference = {one.name: one.valueReference for one in about.modelVariables}
                units = [instance(), instance()]
                for unit, temperature in zip(units, (25, 55)):
                    unit.setupExperiment()
                    unit.enterInitializationMode()
                    names = "temperature", "start_displacement_q1", "start_displacement_q2"
                    unit.setReal([reference[name] for name in names], [temperature, 1, 0.5])
                    unit.exitInitializationMode()
                rows = [[unit.getReal([0, 1])] for unit in units]
                for k in range(50):
                    for unit, own in zip(units, rows):
                        saved = unit.serializeFMUstate(unit.getFMUstate())
                        unit.doStep(k * 0.1, 0.37)
                        unit.setFMUstate(unit.deSerializeFMUstate(saved))
                        unit.doStep(k * 0.1, 0.1)
                        own.append(unit.getReal([0, 1]))
                for own in rows:
                    print(*map(float, np.ravel(own)))
                """
            )
            .Split('\n');
        foreach (var (temperature, line) in ((double[])[25, 55]).Zip(lines))
        {
            var truth = Heated.Motion(temperature, samples: 51).Values;
            var state = Save("state.csv", $"{truth[0, 0]}, {truth[1, 0]}\n0, 0\n");
            var predicted = Predict("--parameter", $"temperature={temperature}", "--state", state, "--dt", 0.1, "--duration", 5);
            Assert.InRange(Make.RelativeError(predicted, Numbers(line)), 0, 1e-6);
            Assert.InRange(Make.RelativeError(Operators.flat(truth), Numbers(line)), 0, 1e-3);
        }
        Assert.Equal(2, lines.Length);
    }

    [SkippableFact]
    public void Misuse_gets_an_error_with_its_cause_and_large_motion_one_warning()
    {
        Heated.Model().Save(In("model.npz"));
        ExportFmu("--mass", 1);
        var said = FmPy(
            """
            unit = instance(logger=lambda *said: print(said[4].decode()))
            def refused(call, *arguments):
                try:
                    call(*arguments)
                    print("ACCEPTED")
                except fmpy.fmi1.FMICallException:
                    pass
            refused(unit.setReal, [4], [70])
            refused(unit.setReal, [0], [1])
            refused(unit.getReal, [99])
            refused(unit.setReal, [2], [np.nan])
            refused(unit.doStep, 0, 0.1)
            unit.enterInitializationMode()
            unit.exitInitializationMode()
            refused(unit.setReal, [4], [30])
            refused(unit.deSerializeFMUstate, b"other")
            unit.setReal([2], [10])
            for k in range(30):
                unit.doStep(k * 0.1, 0.1)
            refused(unit.doStep, 3, -1)
            unit.reset()
            print(unit.getReal([2, 4]))
            """
        );
        string[] expected =
        [
            "temperature is 70, but must be from 20 to 60.",
            "No input or real parameter has the value reference 0.",
            "No real variable has the value reference 99.",
            "must be a finite number",
            "not ready for steps",
            "cannot change during a simulation",
            "state of another unit",
            "leaves the training range",
            "must be above zero",
            "[0.0, 40.0]",
        ];
        var lines = said.Split('\n');
        Assert.Equal(expected.Length, lines.Length);
        Assert.All(expected.Zip(lines), pair => Assert.Contains(pair.First, pair.Second));
    }

    [SkippableFact]
    public void The_sources_compile_against_the_standard_s_own_header()
    {
        Skip.If(!Programs("gcc").Any(), "gcc is not installed.");
        SaveModel(Make.Channels(2));
        Write(new Fmu(() => []));
        var headers = Path.Combine(FmPy("print(fmpy.__path__[0])"), "c-code");
        ZipFile.ExtractToDirectory(In("model.fmu"), Folder);
        foreach (var included in (string[])[headers, Folder])
        {
            var built = Execute("gcc", [.. StrictC, "-fsyntax-only", "-I", included, "sources/fmu.c"]);
            Assert.True(built.Status == 0, built.Errors);
        }
    }

    [Fact]
    public void Names_stay_text_and_differ_and_units_are_defined()
    {
        Channel[] channels =
        [
            new(Hostile, "<µm>"),
            new("time", "mm/s", null, Quantity.Velocity),
            new("line\nbreak\u0001", "g", null, Quantity.Acceleration),
            new("force_time", ""),
        ];
        var model = ExportedModel.Of(SaveModel(channels), [], Notes.Add).DrivenAtChannels(1);
        var root = XDocument.Load(new MemoryStream(FmuDescription.Of(model, "guid"))).Root!;
        XElement[] variables = [.. root.Descendants("ScalarVariable")];
        string[] names = [.. variables.Select(variable => (string)variable.Attribute("name")!)];
        Assert.Equal([Hostile, "time_2", "line_break_", "force_time", $"force_{Hostile}", "force_time_2"], names[..6]);
        Assert.Equal(names.Distinct(), names);

        string? Defined(string variable)
        {
            var name = (string?)variables[Array.IndexOf(names, variable)].Element("Real")!.Attribute("unit");
            var unit = root.Descendants("Unit").Single(unit => (string?)unit.Attribute("name") == name);
            return $"{name} {string.Join(' ', unit.Elements().Attributes())}".Replace("\"", "").Trim();
        }

        Assert.Equal("<µm>", Defined(Hostile));
        Assert.Equal("mm/s m=1 s=-1 factor=0.001", Defined("time_2"));
        Assert.Equal("mm m=1 factor=0.001", Defined("start_displacement_time"));
        Assert.Equal("g m=1 s=-2 factor=9.80665", Defined("line_break_"));
        Assert.Equal("g.s m=1 s=-1 factor=9.80665", Defined("start_velocity_line_break_"));
        Assert.Equal("N kg=1 m=1 s=-2", Defined("force_time_2"));

        // Only the accelerometer feels a force at once.
        var independent = root.Descendants("Outputs").Elements().Select(output => output.Attribute("dependencies") is not null);
        Assert.Equal([true, true, false, true], independent);
    }

    [Fact]
    public void Without_a_working_compiler_it_has_its_sources_and_says_so()
    {
        SaveModel(Make.Channels(1));
        Assert.Equal("It has C sources only.", Write(new Fmu(() => [new([In("no-compiler")], "linux64")])));
        AssertNoted("no-compiler' could not make the binary for linux64");
        AssertNoted("name a compiler in the environment variable CC");
        using var zip = ZipFile.OpenRead(In("model.fmu"));
        Assert.Equal(
            ["modelDescription.xml", "sources/model.c", "sources/model.h", "sources/fmu.c", "sources/fmi.h"],
            zip.Entries.Select(entry => entry.FullName)
        );
    }

    [SkippableFact]
    public void Chosen_channels_get_the_forces_of_the_whole_model()
    {
        SaveModel([new("tip", "mm"), new("middle", "mm")]);
        var force = Save("force.csv", "time,middle\n0,0.002\n2,0.002\n");
        var predicted = Predict("--force", force, "--mass", 3, "--channels", "middle", "--dt", 0.1, "--duration", 2);
        var run = new ExportRun(0.1, 20) { Inputs = [.. Enumerable.Repeat<double[]>([0.002], 21)], Holds = true };
        var exported = Drive("c", run, "--mass", 3, "--channels", "middle");
        Assert.InRange(Make.RelativeError(predicted, Numbers(exported)), 0, 1e-8);
    }

    private Model SaveModel(Channel[] channels)
    {
        var shapes = CreateMatrix.Dense(channels.Length, 1, (row, _) => 1.0 / (row + 1));
        var ones = CreateVector.Dense(channels.Length, 1.0);
        var outputs = new OutputMap(channels, 0 * ones, ones, shapes);
        var model = Make.ModelOf(Make.Oscillator(4, 0.1, Make.Cubic(1)), period: 3).WithOutputs(outputs);
        model.Save(In("model.npz"));
        return model;
    }

    private string Write(Fmu target) =>
        Export.Write(ExportedModel.Of(ModelFile.Read(Folder), [], Notes.Add), target, Folder, Notes.Add).Usage;

    private void ExportFmu(params object[] options)
    {
        Skip.If(!Programs("gcc").Any(), "gcc is not installed.");
        Succeed(["export", Folder, "--to", "fmu", "--out", Folder, .. options]);
    }
}
