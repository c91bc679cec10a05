namespace LOpInf.Tests;

/// <summary>The driver is a mock, and is installed only as libcuda.so.1.</summary>
public class GpuDrills : Drill
{
    private const string Cases = "\n[evaluate.grid]\nnu1 = [0.05, 0.1, 0.15]";

    [SkippableTheory]
    [InlineData("driver", "CUDA error 803")]
    [InlineData("context", "out of memory")]
    [InlineData("memory", "out of memory")]
    [InlineData("launch", "unspecified launch failure")]
    [InlineData("results", "its results differ from those of the CPU")]
    [InlineData("absent", null)]
    public void The_CPU_takes_over_from_a_GPU_that_cannot_be_used(string fault, string? cause)
    {
        var study = Save("cases.toml", File.ReadAllText(QuickStudy) + Cases);
        using var sweep = OnMock(fault, "sweep", study, "--out", Out).Ends(0);
        Assert.Equal(cause is null ? 0 : 1, sweep.Count("warning:"));
        if (cause is not null)
            sweep.Hear($"{cause}), so the CPU does its work");
        Assert.All(Attempts, attempts => Assert.Equal("1", attempts));
        Succeed("sweep", study, "--out", In("cpu"), "--device", "cpu");
        Assert.Equal(File.ReadAllText(In("cpu/results.csv")), File.ReadAllText(In("out/results.csv")));
    }

    [SkippableTheory]
    [InlineData("context", "out of memory")]
    [InlineData("results", "its results differ")]
    public void A_GPU_that_was_asked_for_and_cannot_be_used_is_an_error_of_one_line(string fault, string cause)
    {
        using var simulation = OnMock(fault, "simulate", "rod", "--device", "cuda", "--out", In("rod.csv")).Ends(1);
        var line = Assert.Single(simulation.Said.Trim().Split('\n'));
        Assert.Matches($@"^error: --device is cuda, but the GPU cannot be used \({cause}.*use --device cpu", line);
        Assert.False(File.Exists(In("rod.csv")));
    }

    private Running OnMock(string fault, params object[] arguments)
    {
        Skip.If(!OperatingSystem.IsLinux() || !Programs("gcc").Any(), "The mock driver needs Linux and gcc.");
        var source = Path.Combine(Repository, "tests/Drills/mock-cuda.c");
        var built = Execute("gcc", "-shared", "-fPIC", "-o", "libcuda.so.1", source);
        Assert.True(built.Status == 0, built.Errors);
        return new Running(Running.Executable, arguments, ("LD_LIBRARY_PATH", Folder), ("MOCK_CUDA_FAULT", fault));
    }
}
