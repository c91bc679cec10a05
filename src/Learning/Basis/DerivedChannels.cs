using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Fits data in which some channels are derivatives of others. Those tell nothing new, and differences of noisy samples are
/// mostly noise. So a method sees only their sources, and its model then gives them too.
/// </summary>
internal static class DerivedChannels
{
    // Against its source, at the main frequency. So little keeps a derivative's noise out of a prediction's starting state.
    private const double Weight = 1e-3;

    public static Learned Fit(FitProblem problem, FitMethod method, Derivative[] derivatives)
    {
        var all = problem.Channels;
        int[] derived = [.. derivatives.Select(derivative => derivative.Channel)];
        int[] own = [.. Enumerable.Range(0, all.Length).Except(derived)];
        SplitRecord[] records = [.. problem.Records.Select(split => new SplitRecord(split.Record.Select(own), split.Training))];
        var learned = method.Fit(problem with { Records = records });

        var model = learned.Model;
        int SourceOf(int channel) => derivatives.FirstOrDefault(one => one.Channel == channel)?.Source ?? channel;
        double WeightOf(int channel)
        {
            var source = SourceOf(channel);
            var order = all[channel].Quantity - all[source].Quantity;
            var relative = order == 0 ? 1 : Weight * Math.Pow(model.Range.Period / (2 * Math.PI), order);
            return relative * model.Outputs.Weights[Array.IndexOf(own, source)];
        }

        int[] sources = [.. all.Select((_, channel) => Array.IndexOf(own, SourceOf(channel)))];
        var weights = CreateVector.Dense(all.Length, WeightOf);
        var whole = model.MapOutputs(outputs => outputs.WithDerivatives(all, sources, weights));
        return learned with { Model = whole, Derived = derived };
    }
}
