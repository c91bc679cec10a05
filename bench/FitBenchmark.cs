using System.Text.RegularExpressions;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Bench;

/// <summary>The CPU time of the default fit, beside that of the paper's recipe in PyTorch.</summary>
internal static class FitBenchmark
{
    private const int PaperEpochs = 10_000;

    /// <param name="epochs">How many epochs of the recipe to run. Their time is scaled to the paper's number.</param>
    public static void Run(string folder, int epochs)
    {
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        void Report(string name, double recipe, params string[] fit)
        {
            var seconds = Child.Lopinf(["fit", .. fit, "--out", Path.Combine(folder, "fit")]);
            Console.WriteLine($"{name}: recipe {recipe:F0} CPU s, lopinf {seconds:F1} CPU s, 1/{recipe / seconds:F0} of it");
        }

        double Compare(string system, string rank, params string[] options)
        {
            var record = BuiltIn.create(system, new Dictionary<string, double>()).Simulate(null);
            var path = Path.Combine(folder, $"{system}.npy");
            AtomicFiles.Write((path, stream => Npy.Write(stream, new(Operators.flat(record.Values), record.Samples, record.Channels.Length))));
            var printed = Child.Output(python, Path.Combine(AppContext.BaseDirectory, "paper_recipe.py"), system, path, rank, $"{epochs}");
            var recipe = PaperEpochs * double.Parse(Regex.Match(printed, @"([\d.]+) s/epoch").Groups[1].Value);
            Report($"{system}, rank {rank}", recipe, [path, "--dt", $"{record.Step}", "--rank", rank, .. options]);
            return recipe;
        }

        Console.WriteLine($"The recipe's times are for {PaperEpochs} epochs, scaled from {epochs}.");
        var rod = Compare("rod", "6", "--until", "8", "--validate-from", "7.5", "--conservative");
        Compare("membrane", "12", "--until", "17.5", "--validate-from", "15");
        Report("strip, no options, against the rod", rod, Path.Combine(AppContext.BaseDirectory, "strip-12N.csv"));
    }
}
