namespace LOpInf.Tests;

/// <summary>Runs a copy of the program that lacks the native libraries of libtorch and TorchSharp.</summary>
public class WithoutLibTorchTests : Scratch
{
    private const string Sentence =
        @"--method \S+ needs libtorch, [^\n]*: [^\n]*, or use --method auto or lopinf, which do without it\.";

    public WithoutLibTorchTests()
    {
        ProgramCopy.In(In("program"), withLibTorch: false);
        Save("decay.csv", Make.RecordOf(Make.Times(400, 0.05), t => [Math.Exp(-0.05 * t) * Math.Cos(2 * t)]));
    }

    [SkippableFact]
    public void The_default_fit_learns_the_decay()
    {
        var outcome = Run("fit", "decay.csv", "--out", "fit");
        Assert.True(outcome.Status == 0, outcome.Errors);
        var predicted = In("predicted.csv");
        Succeed("predict", In("fit"), "--start", In("decay.csv"), "--duration", 19.95, "--out", predicted);
        Assert.InRange(Make.RelativeError(ReadRecord(In("decay.csv")).Values, ReadRecord(predicted).Values), 0, 0.01);
    }

    [SkippableFact]
    public void A_neural_fit_says_in_one_sentence_what_is_missing()
    {
        var installed = Directory.GetFileSystemEntries(In("program"));
        var outcome = Run("fit", "decay.csv", "--method", "pod-spml", "--out", "fit");
        Assert.Equal(1, outcome.Status);
        Assert.Matches($@"\A[^\n]*{Sentence}\n\z", outcome.Errors);
        Assert.Empty(outcome.Output);
        Assert.Equal(installed, Directory.GetFileSystemEntries(In("program")));
    }

    [SkippableFact]
    public void A_damaged_libtorch_is_told_from_a_missing_one()
    {
        Skip.IfNot(OperatingSystem.IsLinux() && Neural.LibTorch.SupportsPlatform, "It names the files of libtorch for Linux.");
        string Errors() => Run("fit", "decay.csv", "--method", "lopinf-spml", "--out", "fit").Errors;
        Save("program/libtorch_cpu.so", "damaged");
        Assert.Contains("lacks libLibTorchSharp.so", Errors());
        Save("program/libLibTorchSharp.so", "damaged");
        Assert.Contains("is installed but does not load", Errors());
    }

    [SkippableFact]
    public void A_sweep_fits_the_other_methods_fails_the_neural_run_once_and_resumes_it_with_libtorch()
    {
        File.Delete(In("program/TorchSharp.dll"));
        Save(
            "study.toml",
            "[data]\nfiles = 'decay.csv'\n[fit]\nepochs = 2\n[fit.grid]\nmethod = ['auto', 'lopinf', 'lopinf-spml']"
        );
        Assert.Equal(1, Run("sweep", "study.toml", "--out", "out").Status);
        var runs = Sweeping.Table(In("out/runs.csv"));
        Assert.Equal(["ok", "ok", "failed"], runs.Select(run => run["status"]));
        Assert.All(runs, run => Assert.Equal("1", run["attempts"]));
        Assert.Matches(Sentence, runs[^1]["reason"]);

        Skip.IfNot(Neural.LibTorch.SupportsPlatform, "There is no libtorch for this platform.");
        Assert.Contains("3 runs, of which 2 are done", Lopinf("sweep", In("study.toml"), "--out", In("out")).Errors);
        Assert.All(Sweeping.Table(In("out/results.csv")), row => Assert.Equal("ok", row["status"]));
    }

    private Outcome Run(params string[] arguments) => Execute(In("program/lopinf"), arguments);
}
