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
        var vectorised = Compiled(folder, SimdBackend.WidestLanes);
        var plain = Compiled(folder, 1);
        Console.WriteLine($"Vectors have {SimdBackend.WidestLanes} lanes. Times are for a step of one trajectory.");
        foreach (var (name, system) in problems)
        {
            var inLanes = Compare($"{name}, in lanes", () => Time(system, Backend.OneCore), () => TimeOfC(vectorised, name));
            Compare($"{name}, alone", () => Time(system, new SimdBackend(1, 1)), () => TimeOfC(plain, name));
            var onTwo = Enumerable.Range(0, Repeats).Min(_ => Time(system, new SimdBackend(2)).Nanoseconds);
            Console.WriteLine($"{name}: two threads are {inLanes / onTwo:F2} times as fast as one");
        }
    }

    /// <summary>Prints the least times of a few runs in turn, and returns ours.</summary>
    private static double Compare(string name, Func<Timing> ours, Func<Timing> baseline)
    {
        (Timing Ours, Timing C)[] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => (ours(), baseline()))];
        var own = rounds.Select(round => round.Ours).MinBy(one => one.Nanoseconds)!;
        var c = rounds.Select(round => round.C).MinBy(one => one.Nanoseconds)!;
        Console.WriteLine(
            $"{name}: {own.Nanoseconds:F0} ns against {c.Nanoseconds:F0} ns in C, {own.Nanoseconds / c.Nanoseconds:F2} times; "
                + $"checksums {own.Checksum:E9} and {c.Checksum:E9}"
        );
        return own.Nanoseconds;
    }

    private static Timing Time(Dynamics system, Backend backend)
    {
        var n = system.Size;
        double[] Velocity(int k) => [.. Enumerable.Range(1, n).Select(i => (0.5 + k / 256.0) * Math.Sin(Math.PI * i / (n + 1)))];
        Case[] cases = [.. Enumerable.Range(0, Trajectories).Select(k => new Case(new State(new double[n], Velocity(k)), 2))];
        var stepping = new Stepping(Steps * 1e-3, Steps, Stepping.AverageAcceleration) { Backend = backend };
        var clock = Stopwatch.StartNew();
        var runs = Newmark.Integrate(new CompiledSystem(system), cases, stepping, Signals.Positions);
        return new(clock.Elapsed.TotalNanoseconds / Trajectories / Steps, runs.Sum(run => run.Positions[n + n / 2]));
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

    private static string Compiled(string folder, int lanes)
    {
        var program = Path.Combine(folder, $"lanes{lanes}");
        string[] flags = ["-O3", "-march=native", "-mprefer-vector-width=512", $"-DLANES={lanes}"];
        Child.Output("gcc", [.. flags, Child.Beside("newmark.c"), "-o", program, "-lm"]);
        return program;
    }

    private static Timing TimeOfC(string program, string problem)
    {
        var line = Regex.Match(Child.Output(program), $@"{problem} ([\d.]+) ns/step, checksum (\S+)");
        return new(double.Parse(line.Groups[1].Value), double.Parse(line.Groups[2].Value));
    }

    /// <param name="Nanoseconds">For a step of one trajectory.</param>
    private sealed record Timing(double Nanoseconds, double Checksum);
}
