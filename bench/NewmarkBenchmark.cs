using System.Diagnostics;
using System.Text.RegularExpressions;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Bench;

/// <summary>The two problems of newmark.c, through the product's general kernels.</summary>
internal static class NewmarkBenchmark
{
    private const int Trajectories = 256,
        Steps = 4000,
        Rank = 6,
        Repeats = 5;

    public static void Run(string folder)
    {
        (string Name, Dynamics System)[] problems =
        [
            ("rod", BuiltIn.create("rod", new Dictionary<string, double>()).Dynamics),
            ("reduced", Reduced()),
        ];
        var (ours, baseline) = (problems.Select(problem => Time(problem.System, Backend.OneCore)).ToArray(), Baseline(folder));
        foreach (var (problem, (time, checksum)) in problems.Zip(ours))
            Console.WriteLine($"{problem.Name} {time:F1} ns/step, checksum {checksum:0.000000000e+00}");

        foreach (var (k, (name, system)) in problems.Index())
        {
            if (baseline is not null)
                Console.WriteLine(
                    $"# {name}: {ours[k].Time / baseline[k].Time:F2} times newmark.c, which takes {baseline[k].Time} ns and sums to {baseline[k].Checksum}"
                );
            Console.WriteLine(
                $"# {name}: two threads are {ours[k].Time / Time(system, new SimdBackend(2)).Time:F2} times as fast as one"
            );
            Console.WriteLine($"# {name}: one trajectory at a time takes {Time(system, new SimdBackend(1, 1)).Time:F0} ns");
        }
    }

    /// <summary>The least time of a few runs, in nanoseconds for a step of one trajectory.</summary>
    private static (double Time, double Checksum) Time(Dynamics system, Backend backend)
    {
        var n = system.Size;
        double[] Velocity(int k) => [.. Enumerable.Range(1, n).Select(i => (0.5 + k / 256.0) * Math.Sin(Math.PI * i / (n + 1)))];
        Case[] cases = [.. Enumerable.Range(0, Trajectories).Select(k => new Case(new State(new double[n], Velocity(k)), 2))];
        return Enumerable
            .Range(0, Repeats)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                var runs = Newmark.Integrate(
                    new CompiledSystem(system),
                    cases,
                    new Stepping(Steps * 1e-3, Steps, Stepping.AverageAcceleration) { Backend = backend },
                    Signals.Positions
                );
                return (clock.Elapsed.TotalNanoseconds / Trajectories / Steps, runs.Sum(run => run.Positions[n + n / 2]));
            })
            .Min();
    }

    /// <summary>U = z'Az / 2, where z holds the products of two coordinates, and A is 50 / (1 + row + column).</summary>
    private static Dynamics Reduced()
    {
        var pairs = (from i in Enumerable.Range(0, Rank) from j in Enumerable.Range(i, Rank - i) select new[] { i, j })
            .Index()
            .ToArray();
        var monomials = pairs
            .SelectMany(_ => pairs, (p, s) => (Factors: p.Item.Concat(s.Item), Coefficient: 25.0 / (1 + p.Index + s.Index)))
            .ToArray();
        var quartic = new Polynomial(
            Variable.Position,
            Rank,
            [.. monomials.SelectMany(m => Enumerable.Range(0, Rank).Select(i => m.Factors.Count(factor => factor == i)))],
            [.. monomials.Select(m => m.Coefficient)]
        );
        var stiffness = BandMatrix.Dense(Rank, (i, j) => (i == j ? 10.0 * (i + 1) * (i + 1) : 0) + 1.0 / (1 + i + j));
        return new Dynamics(BandMatrix.Diagonal(Rank, 1), BandMatrix.Diagonal(Rank, 0), stiffness, [quartic]);
    }

    private static (double Time, string Checksum)[]? Baseline(string folder)
    {
        try
        {
            var program = Path.Combine(folder, "lanes");
            Child.Output(
                "gcc",
                "-O3",
                "-march=native",
                "-mprefer-vector-width=512",
                $"-DLANES={SimdBackend.WidestLanes}",
                Child.Beside("newmark.c"),
                "-o",
                program,
                "-lm"
            );
            return
            [
                .. Enumerable
                    .Range(0, Repeats)
                    .SelectMany(_ => Regex.Matches(Child.Output(program), @"(\w+) ([\d.]+) ns/step, checksum (\S+)"))
                    .GroupBy(line => line.Groups[1].Value)
                    .Select(lines => lines.Min(line => (double.Parse(line.Groups[2].Value), line.Groups[3].Value))),
            ];
        }
        catch (Exception failure) when (failure is System.ComponentModel.Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine($"newmark.c was not measured: {failure.Message}");
            return null;
        }
    }
}
