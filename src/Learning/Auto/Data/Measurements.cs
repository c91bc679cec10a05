using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>A record in the coordinates of the basis.</summary>
/// <param name="Energy">The squared distance of each sample from the mean, in all channels.</param>
/// <param name="Search">How many samples the candidates are fitted to. They are judged on the others.</param>
/// <param name="Training">How many samples the chosen model is fitted to.</param>
internal sealed record Projection(Record Coordinates, double[] Energy, int Search, int Training);

/// <summary>What is known of the data before any rank is chosen: its basis, its noise and its frequencies.</summary>
internal sealed class Measurements
{
    public const int HighestChosenRank = 24;

    // Candidates are judged on at least this part of the motion.
    private const double HeldOut = 0.25;

    // A record has died away where its size has fallen to this part of its largest.
    private const double Quiet = 0.08;

    public Measurements(FitProblem problem)
    {
        Problem = problem;
        Record[] records = [.. problem.Records.Select(split => split.Record)];
        Samples = records.Sum(record => record.Samples);
        Mean = records.Select(record => record.Values.RowSums()).Aggregate((a, b) => a + b) / Samples;
        var centred = records
            .Select(record => record.Values.MapIndexed((i, _, value) => value - Mean[i], Zeros.Include))
            .ToArray();
        var sizes = centred
            .Select(values => values.RowNorms(2).PointwisePower(2))
            .Aggregate((a, b) => a + b)
            .Divide(Samples)
            .PointwiseSqrt();
        if (sizes.Maximum() <= 1e-13 * Mean.AbsoluteMaximum())
            throw Pod.NothingMoves(problem.Source);

        var noise = Noise.variances(records);
        Weights = CreateVector.Dense(ChannelWeights.Of(problem.Channels, sizes.ToArray(), noise));
        NoiseEnergy = noise.Select((variance, i) => variance * Weights[i] * Weights[i]).Sum();
        foreach (var values in centred)
            values.MapIndexedInplace((i, _, value) => Weights[i] * value);

        Pod = Pod.Of(centred);
        Pod.Require(problem.Options.Rank ?? 1, problem.Source);
        var basis = Pod.Basis(problem.Options.Rank ?? Math.Min(HighestChosenRank, Pod.NumericalRank));
        var coordinates = records
            .Zip(centred, (record, values) =>
                new Record(record.Source, record.Channels[..basis.ColumnCount], record.Times, Dense.Project(basis, values))
            )
            .ToArray();
        CoordinateNoise = Noise.variances(coordinates);
        Bands = [.. Enumerable.Range(0, basis.ColumnCount).Select(i => SignalBand.Of(coordinates, i))];
        Period = 2 * Math.PI / (Bands[0].Middle > 0 ? Bands[0].Middle : 1 / records[0].Step);
        Records =
        [
            .. coordinates.Select(
                (record, k) =>
                    new Projection(
                        record,
                        [.. centred[k].ColumnNorms(2).Select(norm => norm * norm)],
                        Math.Min(problem.Records[k].Training, (int)((1 - HeldOut) * ActiveSamples(record))),
                        problem.Records[k].Training
                    )
            ),
        ];
    }

    public FitProblem Problem { get; }

    public int Samples { get; }

    public Vector<double> Mean { get; }

    /// <summary>Of each channel. All else here is in weighted channels, about their mean.</summary>
    public Vector<double> Weights { get; }

    public Pod Pod { get; }

    /// <summary>The variance of the white noise, summed over the channels.</summary>
    public double NoiseEnergy { get; }

    public double[] CoordinateNoise { get; }

    public SignalBand[] Bands { get; }

    /// <summary>Of the first coordinate.</summary>
    public double Period { get; }

    public Projection[] Records { get; }

    /// <summary>The order of the derivative that was measured.</summary>
    public int Order => (int)Problem.Options.Quantity;

    /// <summary>How many coordinates carry more motion than noise.</summary>
    public int SignalRank =>
        Math.Max(
            1,
            Bands
                .Index()
                .TakeWhile(band => band.Item.Highest > 0 && SignalEnergy(band.Index) > 0.5 * CoordinateNoise[band.Index])
                .Count()
        );

    /// <summary>The mean squared motion of a coordinate, without its noise.</summary>
    public double SignalEnergy(int coordinate) =>
        Math.Max(0, Math.Pow(Pod.SingularValues[coordinate], 2) / Samples - CoordinateNoise[coordinate]);

    /// <summary>The part of the motion, without noise, that a rank cannot show.</summary>
    public double Floor(int rank)
    {
        var beyond =
            Pod.Energy / Samples * Math.Pow(Pod.ProjectionError(Bands.Length), 2)
            - Math.Max(0, NoiseEnergy - CoordinateNoise.Sum());
        var lost =
            Enumerable.Range(rank, Math.Max(0, SignalRank - rank)).Sum(SignalEnergy)
            + (SignalRank == Bands.Length ? Math.Max(0, beyond) : 0);
        return Math.Sqrt(lost * Samples / Pod.Energy);
    }

    /// <summary>The samples up to the last period in which the record still moves.</summary>
    private int ActiveSamples(Record record)
    {
        var period = Math.Clamp((int)(Period / record.Step), 4, record.Samples);
        var variances = record
            .Values.Row(0)
            .Chunk(period)
            .Select(MathNet.Numerics.Statistics.Statistics.PopulationVariance)
            .ToArray();
        var level = Math.Min(Quiet * Quiet * variances.Max() + 4 * CoordinateNoise[0], 0.25 * variances.Max());
        return Math.Min(record.Samples, period * Math.Max(4, Array.FindLastIndex(variances, variance => variance >= level) + 1));
    }
}
