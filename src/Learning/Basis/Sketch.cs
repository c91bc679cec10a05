using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static TorchSharp.torch;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>
/// The leading directions of records with very many channels, by randomized subspace iteration. The records are read in
/// blocks, four times. Each half step is orthonormalised, so that small singular values survive.
/// </summary>
/// <param name="Directions">Channels × directions, orthonormal.</param>
/// <param name="Coordinates">Directions × samples, for each record.</param>
/// <param name="Lost">The part of the records' variation about their mean that lies outside the directions.</param>
internal sealed record Sketch(Matrix<double> Directions, Matrix<double>[] Coordinates, double Lost)
{
    public const int Size = 96;

    private const int PowerSteps = 1;

    /// <param name="weights">What each channel is multiplied by first.</param>
    public static Sketch Of(IReadOnlyList<Record> records, double[] weights, Action<double> progress)
    {
        using var scope = Dense.Scope();
        var (samples, passes) = (records.Sum(record => record.Samples), 0);
        var (scale, size) = (Dense.Copy(weights, weights.Length), Math.Min(Size, Math.Min(samples, weights.Length)));
        var buffer = empty(Math.Max(1, Record.BlockValues / weights.Length), weights.Length, float64);

        // Gives each block, samples × channels, with the place of its first sample.
        void Pass(Action<Tensor, long> take)
        {
            long first = 0;
            foreach (var block in records.SelectMany(record => record.Blocks))
            {
                using var inner = Dense.Scope();
                Operators.flat(block.Values).CopyTo(buffer.Span());
                take(buffer.narrow(0, 0, block.Samples).mul_(scale), first);
                progress((passes + (first += block.Samples) / (double)samples) / (2 * PowerSteps + 2));
            }
            passes++;
        }

        using var generator = new Generator(1);
        Tensor coordinates = randn([samples, size], float64, generator: generator),
            directions = zeros(1, float64);
        double outside = 0;
        for (var step = 0; step <= PowerSteps; step++)
        {
            directions.Dispose();
            using var mixtures = linalg.qr(coordinates).Q;
            using var sums = zeros(size, weights.Length, float64);
            Pass((block, first) => sums.addmm_(mixtures.narrow(0, first, block.shape[0]).t(), block));
            using (var columns = sums.t())
                directions = linalg.qr(columns).Q;
            Pass(
                (block, first) =>
                {
                    var own = coordinates.narrow(0, first, block.shape[0]).copy_(block.mm(directions));
                    if (step == PowerSteps)
                        outside += Math.Pow(block.addmm_(own, directions.t(), beta: 1, alpha: -1).norm().item<double>(), 2);
                }
            );
        }

        var inside = Math.Pow((coordinates - coordinates.mean([0], keepdim: true)).norm().item<double>(), 2);
        return new Sketch(
            directions.t().Columns(),
            [.. coordinates.split([.. records.Select(record => (long)record.Samples)]).Select(Dense.Columns)],
            Math.Sqrt(outside / (outside + inside + double.Epsilon))
        );
    }
}
