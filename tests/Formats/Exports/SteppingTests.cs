namespace LOpInf.Tests;

public class SteppingTests : ExportScratch
{
    private const double Omega = 2;
    private const double Gain = 3;

    [SkippableTheory]
    [MemberData(nameof(Targets))]
    public void Steps_of_a_model_with_every_term_agree_with_predict_although_its_substeps_must_be_halved(string target)
    {
        Make.ModelOf(Samples.Guarded(new Random(5)), period: 0.25).Save(In("model.npz"));
        var predicted = Predict("--state", Save("state.csv", "1.9, -0.4, 0.7\n-2, 3, 0.5\n"), "--dt", 0.05, "--duration", 0.5);
        var run = new ExportRun(0.05, 10) { Displacements = [1.9, -0.4, 0.7], Velocities = [-2, 3, 0.5] };
        Assert.InRange(Make.RelativeError(predicted, Numbers(Drive(target, run))), 0, 1e-8);
    }

    [SkippableTheory]
    [MemberData(nameof(Targets))]
    public void Steps_under_straight_delayed_inputs_agree_with_predict(string target)
    {
        var random = new Random(4);
        var dynamics = Samples.Guarded(random) with { Terms = [], InputMatrix = random.Normal(6), InputDelay = 0.07 };
        Channel[] channels = [.. Enum.GetValues<Quantity>().Select(quantity => new Channel($"{quantity}", "", null, quantity))];
        OutputTerm[] feedthrough = [new(OutputSource.Input, random.Normal(3, 2, 1))];
        var ones = CreateVector.Dense(3, 1.0);
        var force = new Record("", [new("F", ""), new("G", "")], Make.Times(21, 0.05), random.Normal(2, 21, 0.1));
        var plain = Make.ModelOf(dynamics);
        var outputs = new OutputMap(channels, ones, ones, random.Normal(3, 3, 1), feedthrough);
        Model.Of(dynamics, force.Channels, outputs, plain.Range, plain.Provenance).Save(In("model.npz"));

        var predicted = Predict("--force", Save("force.csv", force), "--duration", 1);
        var run = new ExportRun(0.05, 20) { Inputs = force.Values.ToColumnArrays() };
        Assert.InRange(Make.RelativeError(predicted, Numbers(Drive(target, run))), 0, 1e-8);
    }

    /// <summary>A jump that acted half a substep early or late would miss by 2%.</summary>
    [SkippableTheory]
    [MemberData(nameof(Targets))]
    public void Held_inputs_give_the_sum_of_the_step_responses(string target)
    {
        double[] inputs = [0, .. new Random(1).Normal(60, 0.05)];
        Assert.InRange(ErrorOfHeld(target, inputs, step: 0.02, delay: 0.043), 0, 3e-4);
    }

    [SkippableFact]
    public void Steps_far_shorter_than_the_delay_fit_into_the_history_of_C()
    {
        // Each blow lasts one step, and falls at another place of a shared segment.
        double[] inputs = [.. Enumerable.Range(0, 1001).Select(k => k % 11 == 5 ? 1.0 : 0)];
        Assert.InRange(ErrorOfHeld("c", inputs, step: 0.002, delay: 0.9), 0, 1e-4);
    }

    [SkippableFact]
    public void Two_models_whose_first_four_names_are_renamed_go_into_one_program()
    {
        Skip.If(!Programs("gcc").Any(), "gcc is not installed.");
        SaveOscillator(delay: 0);
        Succeed("export", Folder, "--to", "c", "--out", Folder);
        string[] names = ["simulate", "simulate_forced", "model_channel_names", "model_input_names"];
        foreach (var prefix in (string[])["a", "b"])
            Execute("gcc", ["-c", "model.c", "-o", $"{prefix}.o", .. names.Select(name => $"-D{name}={prefix}_{name}")]);
        Save("main.c", "int a_simulate_step(), b_simulate_step(); int main(void) { return a_simulate_step == b_simulate_step; }");
        var linked = Execute("gcc", "main.c", "a.o", "b.o", "-lm");
        Assert.True(linked.Status == 0, linked.Errors);
    }

    [SkippableFact]
    public void Importing_all_of_the_Python_export_leaves_the_caller_s_step_alone()
    {
        SaveOscillator(delay: 0);
        Succeed("export", Folder, "--to", "python", "--out", Folder);
        var printed = NumPy("step = 0.1\nfrom model import *\nprint(simulate([1], [0], step, 3).shape, CHANNELS)");
        Assert.Equal("(4, 1) ['q1']", printed);
    }

    [SkippableFact]
    public void A_start_by_one_kept_channel_sets_off_the_strong_mode_and_not_the_weak_one()
    {
        var dynamics = new Dynamics(BandMatrix.Diagonal(2, 1), BandMatrix.Diagonal(2, 0), BandMatrix.Dense(2, Modal), []);
        static double Modal(int i, int j) => i != j ? 0 : i == 0 ? 1 : 25;
        var shapes = CreateMatrix.DenseOfArray(new double[,] { { 1, 1 }, { 1, -1 } });
        var outputs = new OutputMap(Make.Channels(2), CreateVector.Dense<double>(2), CreateVector.Dense(2, 1.0), shapes);
        Model.Of(dynamics, [], outputs, new([1, 0.01], [1, 0.05], Math.Tau), Provenance.Of("test")).Save(In("model.npz"));

        var rows = Drive("python", new(0.1, 30) { Displacements = [1], Velocities = [0] }, "--channels", "q2");
        Assert.InRange(Make.RelativeError([.. Make.Times(31, 0.1).Select(Math.Cos)], Numbers(rows)), 0, 1e-3);
    }

    [SkippableFact]
    public void A_step_that_fails_leaves_the_state_and_a_copy_goes_on_alike()
    {
        SaveOscillator(delay: 0.03);
        Succeed("export", Folder, "--to", "c", "--out", Folder);
        var printed = RunC(
            """
            #include <math.h>
            #include <stdio.h>
            #include <string.h>
            #include "model.h"
            int main(void) {
                double u = 1, bad = NAN, huge = 1e308, first, second;
                static model_state state, kept;
                model_start(&state, NULL, NULL, NULL);
                for (int k = 0; k < 5; k++) model_step(&state, 0.1, &u, NULL, NULL);
                memcpy(&kept, &state, sizeof state);
                printf("%d ", model_step(&state, 0.1, &bad, NULL, NULL));
                printf("%d ", model_step(&state, -1, &u, NULL, NULL));
                printf("%d ", model_step(&state, 0.1, &huge, NULL, NULL));
                printf("%d ", memcmp(&state, &kept, sizeof state));
                model_step(&state, 0.1, &u, NULL, &first);
                model_step(&kept, 0.1, &u, NULL, &second);
                printf("%d", first == second && first > 0);
            }
            """
        );
        Assert.Equal("2 2 1 0 1", printed);
    }

    private void SaveOscillator(double delay)
    {
        var plain = Make.ModelOf(Make.Oscillator(Omega * Omega) with { InputMatrix = [Gain], InputDelay = delay });
        Model.Of(plain.Dynamics, [new("F", "N")], plain.Outputs, plain.Range, plain.Provenance).Save(In("model.npz"));
    }

    /// <param name="inputs">The first is zero.</param>
    private double ErrorOfHeld(string target, double[] inputs, double step, double delay)
    {
        SaveOscillator(delay);
        static double StepResponse(double time) => time > 0 ? Gain / (Omega * Omega) * (1 - Math.Cos(Omega * time)) : 0;
        double Exact(double time) =>
            Enumerable.Range(1, inputs.Length - 1).Sum(k => (inputs[k] - inputs[k - 1]) * StepResponse(time - k * step - delay));

        var run = new ExportRun(step, inputs.Length - 1) { Inputs = [.. inputs.Chunk(1)], Holds = true };
        return Make.RelativeError([.. Make.Times(inputs.Length, step).Select(Exact)], Numbers(Drive(target, run)));
    }
}
