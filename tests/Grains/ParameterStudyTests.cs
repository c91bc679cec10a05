using LOpInf.Formats;

namespace LOpInf.Tests;

public class ParameterStudyTests : LoadSweeping
{
    private const string Rod = "[data]\nsystem = 'rod'\n[data.parameters]\n";
    private const string Files = "[data]\nfiles = ['t20.csv', 't60.csv']\n[data.parameters]\n";
    private const string Linear = "[fit]\nrank = 1\nterms = 'none'\n";

    public ParameterStudyTests()
    {
        foreach (var temperature in new[] { 20, 30, 45, 60 })
        {
            var omega = Math.Sqrt(4 + 0.02 * temperature);
            Save($"t{temperature}.csv", Make.RecordOf(Make.Times(300, 0.1), t => [Math.Exp(-0.05 * t) * Math.Cos(omega * t)]));
        }
    }

    [Theory]
    [InlineData(Rod + "cubc = [1, 2]", "line 4: 'cubc' is unknown as a setting of the system. Did you mean 'cubic'?")]
    [InlineData(Rod + "cubic = [1]", "line 4: The parameter 'cubic' has only the value 1")]
    [InlineData(Rod + "cubic = [1, -2]", "line 4: cubic is '-2', but must be zero or more")]
    [InlineData(Rod + "cubic = [1, 2, 3]\nmass = [1, 2]", "line 5: The parameter 'mass' has 2 value(s), but there are 3")]
    [InlineData(Rod + "cubic = [1, 2]\n[data.grid]\ncubic = [3]", "cubic is also set at")]
    [InlineData(Rod + "masses = [40, 50]", "line 4: The records of one model need the same channels")]
    [InlineData(Rod + "cubic = [1, 2]\n[fit]\nmethod = 'intrusive'", "line 6: --method intrusive cannot learn parameters")]
    [InlineData(Rod + "cubic = [1, 2]\n[evaluate.parameters]\ncubic = 1", "line 6: cubic is a setting of the system")]
    [InlineData(Files + "heat = [1, 2, 3]", "line 4: The parameter 'heat' has 3 value(s), but there are 2 record(s)")]
    [InlineData(Files + "heat = [1, 'a']", "line 4: heat is 'a', but must be a number")]
    [InlineData(Files + "heat = [1, 2]\n[evaluate]\nfiles = 't30.csv'", "line 6: the cases have no value of the parameter")]
    [InlineData(Files + "heat = [1, 2]\n[evaluate.parameters]\nhaet = 1", "line 6: 'haet' is unknown as a parameter")]
    [InlineData(
        Files + "heat = [1, 2]\n[evaluate]\nfiles = 't*.csv'\n[evaluate.parameters]\nheat = [1, 2]",
        "line 8: heat has 2 values, but [evaluate] has 4 file(s)"
    )]
    public void A_faulty_study_is_refused_before_anything_is_written(string text, string message) =>
        AssertRefused(text, message);

    [Fact]
    public void Values_given_with_files_train_the_model_of_fit_and_each_case_has_its_own()
    {
        const string cases = "[evaluate]\nfiles = ['t45.csv', 't30.csv']\n[evaluate.parameters]\ntemperature = [45, 30]";
        Sweep($"{Files}temperature = [20, 60]\n{Linear}{cases}");
        Assert.Equal(2, Rows.Length);
        Assert.All(Rows, row => Assert.InRange(double.Parse(row["error"]), 0, 0.02));

        object[] options = ["--rank", 1, "--terms", "none", "--parameter", "temperature=20,60"];
        Succeed(["fit", In("t20.csv"), In("t60.csv"), .. options, "--out", In("fit")]);
        Assert.Equal(File.ReadAllBytes(In("fit/model.npz")), File.ReadAllBytes(Path.Combine(Out, Rows[0]["model"])));
    }

    [Fact]
    public async Task The_dashboard_reports_the_left_out_value_of_a_stored_fit()
    {
        Sweep($"[data]\nfiles = ['t20.csv', 't45.csv', 't60.csv']\n[data.parameters]\ntemperature = [20, 45, 60]\n{Linear}");
        await using var sweeps = new Client.FolderSweeps(Out, new(Stream.Null, TextWriter.Null, interactive: false));
        var board = new Client.Board(sweeps);
        var sweep = (string)(await board.Overview(null))["chosen"];
        using var page = new MemoryStream();
        (await board.Report(sweep, Sweeping.Table(In("out/runs.csv")).Single()["run"])).Write(page);
        Assert.Matches("Left-out error</dt><dd>[^<]* at temperature = 45", System.Text.Encoding.UTF8.GetString(page.ToArray()));
    }

    [Fact]
    public void A_setting_of_a_system_is_a_parameter_in_its_cases_and_under_loads()
    {
        const string model = $"""
            [data]
            system = "rod"
            masses = 3
            first_cubic = 1
            last_cubic = 1
            cubic = 0
            nu2 = 0
            nu3 = 0
            dt = 0.002
            duration = 0.5
            [data.parameters]
            stiffness = [50, 80]
            {Linear}
            """;
        Sweep($"{model}[evaluate.grid]\nstiffness = [55, 75]");
        Assert.Equal([new("stiffness", 50, 80)], ModelFile.Read(Path.Combine(Out, Rows[0]["model"])).Parameters);
        Assert.All(Rows, row => Assert.InRange(double.Parse(row["error"]), 0, 0.02));

        // Under a slow pulse, the deflection is static.
        const string loads = "[simulate]\nload = 'half-sine'\nwidth = 20\nduration = 10\ndt = 0.01\nat = 'q2'\n";
        var said = Sweep($"{model}{loads}amplitude = 0.01\nmass = 0.0468\n[simulate.grid]\nstiffness = [55, 75]");
        Assert.Contains("3 runs, of which 2 are done", said);
        Assert.Equal(75.0 / 55, double.Parse(Rows[0]["peak"]) / double.Parse(Rows[1]["peak"]), 0.02);
    }
}
