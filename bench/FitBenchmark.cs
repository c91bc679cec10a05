using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Bench;

/// <summary>The CPU time of the default fit, and of an epoch of lopinf-spml, beside the paper's recipe in PyTorch.</summary>
internal static class FitBenchmark
{
    private const int PaperEpochs = 10_000,
        Epochs = 200;

    public static void Run(string folder)
    {
        Environment.SetEnvironmentVariable("OPENBLAS_NUM_THREADS", "1");
        double Seconds(params object[] options) =>
            Child.Lopinf(["fit", .. options, "--out", Path.Combine(folder, "fit")]).CpuSeconds;
        void Report(string name, double epoch, double seconds) =>
            Console.WriteLine(
                $"{name}: recipe {PaperEpochs * epoch:F0} CPU s, auto {seconds:F1} CPU s, 1/{PaperEpochs * epoch / seconds:F0} of it"
            );

        double Compare(string system, int rank, string hidden, params object[] more)
        {
            var record = BuiltIn.create(system, new Dictionary<string, double>()).Simulate();
            var path = Recordings.Save(folder, system, Operators.flat(record.Values), record.Channels.Length);
            var printed = Child.Output(Child.Python, Child.Beside("paper_recipe.py"), system, path, rank, Epochs);
            var recipe = double.Parse(Regex.Match(printed, @"([\d.]+) s/epoch").Groups[1].Value);

            object[] options = [path, "--dt", record.Step, "--rank", rank, .. more];
            Report($"{system}, rank {rank}", recipe, Seconds(options));
            double Training(int epochs) =>
                Seconds([.. options, "--method", "lopinf-spml", "--hidden", hidden, "--epochs", epochs]);
            var ours = (Training(Epochs + 20) - Training(20)) / Epochs;
            Console.WriteLine(
                $"{system}, one epoch: recipe {1e3 * recipe:F1} ms, lopinf-spml {1e3 * ours:F1} ms, {recipe / ours:F2} times as fast"
            );
            return recipe;
        }

        Console.WriteLine($"The recipe's times are for {PaperEpochs} epochs, scaled from {Epochs}.");
        var rod = Compare("rod", 6, "64,30,20,6", "--until", 8, "--validate-from", 7.5, "--conservative");
        Compare("membrane", 12, "128,64,30,20,12", "--until", 17.5, "--validate-from", 15);
        Report("strip, no options, against the rod", rod, Seconds(Child.Beside("strip-12N.csv")));
    }
}
