using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>Jobs of several steps, printed as CalculiX prints them with step headings (2.23) and without (2.20).</summary>
public class CalculixStepTests : Scratch
{
    private const double Omega = 2 * Math.PI * 10;

    private static readonly Step Preload = Static([0.1, 0.2, 0.35, 0.575, 0.9125, 1]);

    private readonly List<string> notes = [];

    [Theory]
    [InlineData(true, 0.25, 4)]
    [InlineData(false, 0.25, 4)]
    [InlineData(true, 0.005, 200)]
    [InlineData(false, 0.005, 200)]
    [InlineData(true, 1e-5, 4)]
    [InlineData(false, 1e-5, 4)]
    [InlineData(true, 1, 1)]
    public void A_preload_is_left_out_whatever_its_increments(bool headings, double increment, int count)
    {
        var preload = Static(Times(0, increment, count));
        var motion = Dynamic(increment * count, 0.005, 60);
        AssertReads(Dat(headings, preload, motion), null, motion);
        Assert.Contains(notes, note => note.Contains("taken as static") && note.Contains("--var step1-2"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Static_steps_before_between_and_after_leave_a_record_for_each_motion(bool headings)
    {
        var first = Dynamic(2, 0.005, 60);
        var second = Dynamic(3.3, 0.005, 60);
        var text = Dat(headings, Preload, Static([1.5, 2]), first, Static([2.8, 3.3]), second, Static([4.1, 4.6]));
        AssertReads(text, null, first, second);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Dynamic_steps_in_a_row_are_one_motion_however_short(bool headings)
    {
        Step[] steps = [Dynamic(0, 0.0005, 4), Dynamic(0.002, 0.005, 60), Dynamic(0.302, 0.002, 55), Dynamic(0.412, 0.005, 1)];
        AssertReads(Dat(headings, steps), null, Joined(steps));
    }

    [Fact]
    public void Steps_of_half_a_period_vibrate_together()
    {
        Step[] halves = [.. Enumerable.Range(0, 5).Select(k => Dynamic(1 + 0.05 * k, 0.005, 10))];
        AssertReads(Dat(headings: true, [Preload, .. halves]), null, Joined(halves));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_closing_static_step_is_left_out_even_with_the_increments_of_the_motion(bool headings)
    {
        var motion = Dynamic(0, 0.005, 70);
        AssertReads(Dat(headings, motion, Static(Times(0.35, 0.005, 100))), null, motion);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rest_and_a_load_that_rises_slowly_are_part_of_the_motion(bool headings)
    {
        var rest = new Step(Times(0, 0.005, 100), _ => 0);
        var ramp = new Step(Times(0.5, 0.005, 100), t => t - 0.5 - Math.Sin(Omega * t) / Omega);
        Step[] steps = [rest, ramp, Dynamic(1, 0.005, 60)];
        AssertReads(Dat(headings, steps), null, Joined(steps));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Modal_dynamics_keeps_its_sample_at_the_time_of_the_modes(bool headings)
    {
        var motion = Dynamic(1, 0.01, 150);
        var steady = new Step([5, 5], _ => 9, "P A R T I C I P A T I O N   F A C T O R S   F O R   F R E Q U E N C Y  5.0");
        var mode = new Step([2], _ => 9, "E I G E N V A L U E    N U M B E R     1");
        AssertReads(Dat(headings, Preload, mode, motion, steady), null, motion);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_job_without_a_transient_is_refused(bool headings)
    {
        var periods = new Step([0, 0.1, 0.2, 0.3, 0, 0.05, 0.1, 0.15], t => Math.Cos(20 * t));
        Assert.Contains("a steady-state response", Refusal(Dat(headings, periods)));
        Assert.Matches("a static result.*--var step1", Refusal(Dat(headings, Preload, new([1.2, 1.4, 1.7, 2], t => t))));
    }

    [Fact]
    public void The_user_can_name_the_steps()
    {
        var motion = Dynamic(1, 0.005, 60);
        var text = Dat(headings: true, Preload, motion);
        AssertReads(text, ["step1"], Preload);
        AssertReads(text, ["displacements", "step1-2"], Joined([Preload, motion]));
        Assert.Contains("step1-2 (t = 0.1 to 1.3)", Refusal(text, ["step3"]));
    }

    [Fact]
    public void Increments_too_short_for_the_printed_time_need_a_step()
    {
        var text = Dat(headings: true, new Step(Times(1, 4e-7, 100), t => Math.Cos(5e5 * t)));
        Assert.Contains("--dt", Refusal(text));
        Assert.Equal(100, ReadRecord(Save("job.dat", text), new() { Step = 4e-7 }).Samples);
    }

    [Fact]
    public void In_an_frd_file_a_static_step_parts_two_motions_and_a_steady_state_is_left_out()
    {
        static string Block(double time, int analysis, string name = "DISP") =>
            $"  100CL  101{time,12:F9}{1,12}{"",20}{analysis,2}    1{"",10} 1\n -4  {name}        4    1\n"
            + $" -1{7,10}{time,12:F5}{0,12:F5}{0,12:F5}\n -3\n";
        var text = "    1C\n" + Block(0.1, 1) + Block(0.2, 1) + Block(1.2, 0) + Block(1.3, 1) + Block(1.4, 1);
        var records = DataReader.Read([Save("job.frd", text + Block(5, 1) + Block(5, 1, "DISPI"))], new());
        Assert.Equal([[0.1, 0.2], [1.3, 1.4]], records.Select(record => record.Times));
    }

    private static double[] Times(double start, double increment, int count) =>
        [.. Enumerable.Range(1, count).Select(k => start + k * increment)];

    private static Step Static(double[] times) => new(times, t => t / times[^1]);

    private static Step Dynamic(double start, double increment, int count) =>
        new(Times(start, increment, count), t => Math.Cos(Omega * t));

    private static Step Joined(Step[] steps) =>
        new([.. steps.SelectMany(step => step.Times)], t => steps.First(step => step.Times.Contains(t)).Motion(t));

    private static string Dat(bool headings, params Step[] steps)
    {
        static string Block(double time, double value) =>
            $"\n displacements (vx,vy,vz) for set TIP and time  {time:0.000000E+00}\n\n"
            + $"         7  0.000000E+00  0.000000E+00 {value,13:0.000000E+00}\n";
        string Printed(Step step, int k) =>
            (headings ? $"\n                        S T E P {k + 1,7}\n" : "")
            + $"\n     {step.Title}\n"
            + string.Concat(step.Times.Select(time => Block(time, step.Motion(time))));
        return string.Concat(steps.Select(Printed));
    }

    private IReadOnlyList<Record> Read(string text, string[]? variables) =>
        DataReader.Read([Save("job.dat", text)], new() { Variables = variables, Note = notes.Add });

    private string Refusal(string text, string[]? variables = null) =>
        Assert.ThrowsAny<InputException>(() => Read(text, variables)).Message;

    private void AssertReads(string text, string[]? variables, params Step[] motions)
    {
        var records = Read(text, variables);
        Assert.Equal(motions.Select(motion => motion.Times.Length), records.Select(record => record.Samples));
        foreach (var (motion, record) in motions.Zip(records))
        {
            Assert.InRange(Make.RelativeError(motion.Times, record.Times), 0, 1e-6);
            Assert.InRange(Make.RelativeError([.. motion.Times.Select(motion.Motion)], [.. record.Values.Row(2)]), 0, 1e-6);
        }
    }

    private sealed record Step(double[] Times, Func<double, double> Motion, string Title = "");
}
