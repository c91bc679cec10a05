using System.Numerics.Tensors;
using LOpInf.Mechanics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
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
    /// <summary>Half as many again as the highest rank: the last directions of a sketch are its least accurate.</summary>
    public const int Size = 96;

    // Each reads the records twice. The second sharpens the directions where the singular values fall slowly.
    private const int Iterations = 2;

    // Any seed serves, and a fixed one gives the same records the same basis.
    private const int Seed = 1;

    /// <summary>The sketches of groups of the channels, as one.</summary>
    /// <param name="groups">The rows of each.</param>
    public static Sketch Joined(Sketch[] sketches, int[][] groups)
    {
        if (sketches is [var only])
            return only;

        var count = sketches.Sum(own => own.Directions.ColumnCount);
        var directions = CreateMatrix.Dense<double>(groups.Sum(rows => rows.Length), count);
        var first = 0;
        foreach (var (sketch, rows) in sketches.Zip(groups))
        {
            foreach (var (i, j, entry) in sketch.Directions.EnumerateIndexed())
                directions[rows[i], first + j] = entry;
            first += sketch.Directions.ColumnCount;
        }

        Matrix<double> Stacked(int record) => sketches.Select(own => own.Coordinates[record]).Aggregate((a, b) => a.Stack(b));
        return new Sketch(directions, [.. sketches[0].Coordinates.Select((_, k) => Stacked(k))], sketches.Max(own => own.Lost));
    }

    /// <param name="weights">What each channel is multiplied by first.</param>
    public static Sketch Of(IReadOnlyList<Record> records, double[] weights, Action<double> progress)
    {
        var samples = records.Sum(record => record.Samples);
        var size = Math.Min(Size, Math.Min(samples, weights.Length));
        var reader = new BlockReader(records, weights, passes => progress(passes / (2 * Iterations)));

        var coordinates = MatrixView.Of(CreateMatrix.Random<double>(samples, size, new Normal(new Random(Seed))));
        var mixtures = MatrixView.ByColumns(samples, size);
        var mixedSamples = MatrixView.ByColumns(weights.Length, size);
        var directions = CreateMatrix.Dense<double>(weights.Length, size);
        var basis = MatrixView.Of(directions);
        var squaresOutside = 0.0;
        for (var iteration = 1; iteration <= Iterations; iteration++)
        {
            new Householder(coordinates).WriteQ(mixtures);
            mixedSamples.Transposed.Clear();
            foreach (var (first, block) in reader.Pass())
                mixedSamples.AddProduct(1, block.Transposed, mixtures.RowRange(first, block.Rows));

            new Householder(mixedSamples).WriteQ(basis);
            foreach (var (first, block) in reader.Pass())
            {
                var projected = block.Times(basis);
                projected.CopyTo(coordinates.RowRange(first, block.Rows));
                if (iteration < Iterations)
                    continue;
                block.AddProduct(-1, projected, basis.Transposed);
                squaresOutside += block.SumOfSquares();
            }
        }

        var squaresInAll = squaresOutside + SquaresAboutMean(coordinates);
        var lost = squaresInAll > 0 ? Math.Sqrt(squaresOutside / squaresInAll) : 0;
        return new Sketch(directions, [.. ByRecord(coordinates, records)], lost);
    }

    private static double SquaresAboutMean(MatrixView coordinates)
    {
        var centred = coordinates.Transposed.Copy();
        for (var i = 0; i < centred.Rows; i++)
            TensorPrimitives.Subtract(centred.Row(i), TensorPrimitives.Average<double>(centred.Row(i)), centred.Row(i));
        return centred.SumOfSquares();
    }

    private static IEnumerable<Matrix<double>> ByRecord(MatrixView coordinates, IReadOnlyList<Record> records)
    {
        var first = 0;
        foreach (var record in records)
        {
            yield return coordinates.RowRange(first, record.Samples).Transposed.ToMatrix();
            first += record.Samples;
        }
    }

    /// <param name="progress">Is told how many passes are done, with the part of the present one.</param>
    private sealed class BlockReader(IReadOnlyList<Record> records, double[] weights, Action<double> progress)
    {
        // Each block that is read leaves an array behind. Beside the sketch's own large arrays, .NET would let some
        // twenty of those pile up before it frees them.
        private const int BlocksPerCollection = 4;

        private readonly int samples = records.Sum(record => record.Samples);
        private readonly double[] buffer = new double[Math.Max(Record.BlockValues, weights.Length)];
        private double samplesRead;
        private long uncollectedValues;

        /// <summary>Each weighted block, samples × channels, with its first sample's place. The next overwrites it.</summary>
        public IEnumerable<(int First, MatrixView Block)> Pass()
        {
            var first = 0;
            foreach (var part in records.SelectMany(record => record.Blocks))
            {
                var values = MatrixView.Of(part.Values).Transposed;
                var block = new MatrixView(buffer, values.Rows, values.Columns);
                for (var sample = 0; sample < block.Rows; sample++)
                    TensorPrimitives.Multiply<double>(values.Row(sample), weights, block.Row(sample));
                yield return (first, block);
                first += block.Rows;
                samplesRead += block.Rows;
                progress(samplesRead / samples);
                Discard(block.Rows * block.Columns);
            }
        }

        private void Discard(int values)
        {
            uncollectedValues += values;
            if (uncollectedValues < BlocksPerCollection * Record.BlockValues)
                return;
            GC.Collect();
            uncollectedValues = 0;
        }
    }
}
