using System.Diagnostics;
using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Bench;

/// <summary>The paper's 27 starts on the rod's Galerkin model of rank 6, beside SciPy at the same accuracy.</summary>
internal static class CasesBenchmark
{
    public static void Run(string folder)
    {
        var rod = BuiltIn.create("rod", new Dictionary<string, double>());
        var model = Fitter
            .Fit(
                [rod.Simulate()],
                new FitOptions
                {
                    Method = "intrusive",
                    Rank = 6,
                    System = rod,
                }
            )
            .Model;
        var rows = rod.Rows(Integration.MaxHeld);
        double[] first = [0.05, 0.0875, 0.125],
            second = [0.01, 0.03, 0.05],
            third = [0.04, 0.0575, 0.125];
        Case[] cases =
        [
            .. from nu1 in first
            from nu2 in second
            from nu3 in third
            let system = BuiltIn.create(
                "rod",
                new Dictionary<string, double>
                {
                    ["nu1"] = nu1,
                    ["nu2"] = nu2,
                    ["nu3"] = nu3,
                }
            )
            select new Case(new State(new double[6], model.Outputs.Project(CreateVector.Dense(system.StartingVelocity))), rows),
        ];

        (double Seconds, Trajectory[] Runs) Time(Backend backend) =>
            Enumerable
                .Range(0, 20)
                .Select(_ =>
                {
                    var clock = Stopwatch.StartNew();
                    var runs = Simulation.run(model, rod.Step, new(backend, null), Signals.Positions, cases);
                    return (Seconds: clock.Elapsed.TotalSeconds, runs);
                })
                .MinBy(attempt => attempt.Seconds);

        var (seconds, runs) = Time(Backend.OneCore);
        var parallel = Time(new SimdBackend(Environment.ProcessorCount)).Seconds;

        string In(string name) => Path.Combine(folder, name);
        AtomicFiles.Write(
            (In("model.npz"), stream => ModelFile.Write(stream, model)),
            (In("ours.npy"), stream =>
                Npy.Write(stream, new([.. runs.SelectMany(run => run.Positions)], cases.Length, rows, 6))
            ),
            (In("starts.npy"), stream =>
                Npy.Write(stream, new([.. cases.SelectMany(one => one.Start.Velocity)], cases.Length, 6))
            )
        );
        Environment.SetEnvironmentVariable("OPENBLAS_NUM_THREADS", "1");
        var scipy = Child.Numbers(
            Child.Output(
                Child.Python,
                Child.Beside("solve_cases.py"),
                In("model.npz"),
                In("ours.npy"),
                In("starts.npy"),
                rod.Step
            )
        );
        Console.WriteLine($"error {scipy[0]:G2}: solve_ivp {scipy[1]:F2} s at rtol {scipy[2]:G2}");
        Console.WriteLine($"one core: {1e3 * seconds:F1} ms, {scipy[1] / seconds:F0} times as fast");
        Console.WriteLine($"all cores: {1e3 * parallel:F1} ms, {scipy[1] / parallel:F0} times as fast");
    }
}
