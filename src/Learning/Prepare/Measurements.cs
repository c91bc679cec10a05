using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>A record in the coordinates of the basis, with its inputs.</summary>
/// <param name="Energy">The squared distance of each sample from the centre, in all channels.</param>
internal sealed record ProjectedRecord(Record Coordinates, double[] Energy, RangeLengths Fitted)
{
    /// <summary>Its place among the settings of the <see cref="TrendBasis"/>.</summary>
    public int Setting { get; init; }
}

/// <summary>
/// What is known of the data before any rank is chosen: its basis, its noise and its frequencies. All of it comes from
/// all samples, those for validation too.
/// </summary>
internal sealed record Measurements
{
    // Motion that is smaller than this, relative to the offset, is the offset's rounding error.
    private const double RoundingLevel = 1e-13;

    private readonly PreparationSettings settings;

    /// <param name="rank">Null keeps as many coordinates as the search may choose.</param>
    /// <param name="source">The data, as messages name it.</param>
    public Measurements(IReadOnlyList<SplitRecord> split, int? rank, string source, PreparationSettings settings)
    {
        this.settings = settings;
        Record[] records = [.. split.Select(part => part.Record)];
        Channels = records[0].Channels;
        Inputs = RecordSplit.InputsOf(split);
        Source = source;
        Samples = records.Sum(record => record.Samples);
        Mean = records.Select(record => record.Values.RowSums()).Aggregate((a, b) => a + b) / Samples;
        Trends = TrendBasis.Of(records);
        var levels = RestLevels.Of(records, Trends);
        RestMoves = levels is not null;
        Centres = levels ?? [.. Enumerable.Repeat(Mean, Trends.Settings)];
        Matrix<double>[] centred = [.. records.Select(Centred)];
        var sizes = RootMeanSquares(centred);
        if (sizes.Maximum() <= RoundingLevel * Mean.AbsoluteMaximum())
            throw Pod.NothingMoves(source);

        var noise = Noise.variances(records);
        Weights = CreateVector.Dense(ChannelWeights.Of(Channels, sizes.ToArray(), noise, settings.ChannelWeights));
        NoiseEnergy = noise.Select((variance, i) => variance * Weights[i] * Weights[i]).Sum();
        foreach (var values in centred)
            values.MapIndexedInplace((i, _, value) => Weights[i] * value);

        var quantities = ChannelWeights.ByQuantity(Channels);
        Pod = Pod.Of(centred, quantities);
        Pod.Require(1, source);
        CanProject = Inputs is [] && quantities.Length == 1 && (rank ?? 1) <= Pod.NumericalRank;
        var kept = Math.Max(settings.MaxChosenRank, CanProject ? rank ?? 0 : 0);
        var basis = Pod.Basis(Math.Min(kept, Pod.NumericalRank));
        Orders = [.. basis.EnumerateColumns().Select(mode => (int)Channels[mode.AbsoluteMaximumIndex()].Quantity)];
        Record[] coordinates = [.. records.Zip(centred, (record, values) => InBasis(record, values, basis))];
        CoordinateNoise = Noise.variances(coordinates);
        Bands = [.. Enumerable.Range(0, basis.ColumnCount).Select(i => SignalBand.Of(coordinates, i, settings.Band))];
        Period = 2 * Math.PI / (Bands[0].Median > 0 ? Bands[0].Median : 1 / records[0].Step);
        Records = [.. coordinates.Select((record, k) => Projected(record, centred[k], split[k].Training))];
    }

    public Channel[] Channels { get; }

    /// <summary>Empty where all records are of free motion.</summary>
    public Channel[] Inputs { get; }

    /// <summary>The data, as messages name it.</summary>
    public string Source { get; }

    /// <summary>Whether the coordinates of the basis can be those of a model: in free motion of one quantity.</summary>
    public bool CanProject { get; }

    public int Samples { get; }

    public Vector<double> Mean { get; }

    public TrendBasis Trends { get; }

    /// <summary>Whether the channels' means show that the rest position moves with the parameters.</summary>
    public bool RestMoves { get; }

    /// <summary>For each setting of the parameters. Each is the mean, unless the rest position moves.</summary>
    public Vector<double>[] Centres { get; }

    /// <summary>Of each channel. All else here is in weighted channels, about their centres.</summary>
    public Vector<double> Weights { get; }

    public Pod Pod { get; private init; }

    /// <summary>The variance of the white noise, summed over the channels.</summary>
    public double NoiseEnergy { get; }

    /// <summary>The variance of the white noise in each coordinate.</summary>
    public double[] CoordinateNoise { get; private init; }

    public SignalBand[] Bands { get; private init; }

    /// <summary>Of the first coordinate.</summary>
    public double Period { get; }

    public ProjectedRecord[] Records { get; private init; }

    /// <summary>How many coordinates were kept.</summary>
    public int Coordinates => Bands.Length;

    /// <summary>The order of the derivative that each coordinate measures.</summary>
    public int[] Orders { get; }

    /// <summary>How many of the leading coordinates stand out from the noise, and at least one.</summary>
    public int SignalRank => Math.Max(1, Enumerable.Range(0, Coordinates).TakeWhile(CarriesSignal).Count());

    /// <summary>How many of those still do, beyond what they follow of the earlier ones. Each needs a mode of its own.</summary>
    public int Modes => 1 + Enumerable.Range(1, SignalRank - 1).TakeWhile(NeedsMode).Count();

    /// <summary>Null where no coordinate follows others, or that was not looked for.</summary>
    public CurvedBasis? Curve { get; private init; }

    /// <summary>The RMS of the noise over that of the recorded motion.</summary>
    public double RelativeNoise => Math.Sqrt(NoiseEnergy * Samples / Pod.Energy);

    /// <summary>The mean squared motion of a coordinate, without its noise.</summary>
    public double SignalEnergy(int coordinate) =>
        Math.Max(0, Math.Pow(Pod.SingularValues[coordinate], 2) / Samples - CoordinateNoise[coordinate]);

    /// <summary>The part of the motion, without noise, that a rank cannot show.</summary>
    public double ProjectionError(int rank)
    {
        var energyNotKept = Pod.Energy / Samples * Math.Pow(Pod.ProjectionError(Coordinates), 2);
        var noiseNotKept = Math.Max(0, NoiseEnergy - CoordinateNoise.Sum());
        var signalNotKept = SignalRank == Coordinates ? Math.Max(0, energyNotKept - noiseNotKept) : 0;
        var unexplained = FollowersAt(rank).Unexplained;
        var signalAboveRank = Enumerable.Range(rank, Math.Max(0, SignalRank - rank)).Sum(i => unexplained[i] * SignalEnergy(i));
        return Math.Sqrt((signalAboveRank + signalNotKept) * Samples / Pod.Energy);
    }

    /// <summary>How the other coordinates follow the first few.</summary>
    public Followers FollowersAt(int rank) => Curve?.At(rank) ?? new(null, [.. Enumerable.Repeat(1.0, Coordinates)]);

    /// <summary>At each sample, the squared motion that neither the first few coordinates nor their followers hold.</summary>
    public double[] EnergyOutside(ProjectedRecord record, int rank)
    {
        var values = record.Coordinates.Values;
        var followed = FollowersAt(rank).Map?.Apply(values);
        double Outside(double energy, int sample)
        {
            var held = 0.0;
            for (var i = 0; i < (followed?.RowCount ?? rank); i++)
            {
                var value = values.At(i, sample);
                var left = i < rank ? 0 : value - followed!.At(i, sample);
                held += value * value - left * left;
            }
            return energy - held;
        }

        return [.. record.Energy.Select(Outside)];
    }

    /// <summary>
    /// The same, with the coordinates last that only follow others. Only displacements follow the position, so other data stays
    /// as it is.
    /// </summary>
    public Measurements AlongCurves()
    {
        if (!CanProject || Orders[0] != 0 || SignalRank == 1)
            return this;

        double[] energies = [.. Enumerable.Range(0, SignalRank).Select(SignalEnergy)];
        var curve = new CurvedBasis(Records, energies, CoordinateNoise[..SignalRank], settings.Curvature);
        if (!curve.IsCurved)
            return this;

        int[] order = [.. curve.Order, .. Enumerable.Range(SignalRank, Coordinates - SignalRank)];
        return this with
        {
            Curve = curve,
            Pod = Pod.Reordered(order),
            CoordinateNoise = [.. order.Select(i => CoordinateNoise[i])],
            Bands = [.. order.Select(i => Bands[i])],
            Records = [.. Records.Select(record => record with { Coordinates = record.Coordinates.Select(order) })],
        };
    }

    private Record InBasis(Record record, Matrix<double> values, Matrix<double> basis)
    {
        var coordinates = MatrixView.Of(basis).Transposed.Times(MatrixView.Of(values));
        var projected = new Record(record.Source, record.Channels[..basis.ColumnCount], record.Times, coordinates.ToMatrix())
            .At(record.Parameters);
        Record InOrder(Record inputs) => inputs.Matching(Inputs, "the first forced record", _ => { });
        return record.Inputs is null ? projected : projected.DrivenBy(InOrder(record.Inputs), InOrder(record.Drive));
    }

    private bool CarriesSignal(int coordinate) =>
        Bands[coordinate].Highest > 0 && SignalEnergy(coordinate) > settings.MinSignalToNoise * CoordinateNoise[coordinate];

    private bool NeedsMode(int coordinate) =>
        FollowersAt(coordinate).Unexplained[coordinate] * SignalEnergy(coordinate)
        > settings.MinSignalToNoise * CoordinateNoise[coordinate];

    private Matrix<double> Centred(Record record)
    {
        var centre = Centres[Trends.SettingOf(record)];
        return record.Values.MapIndexed((i, _, value) => value - centre[i], Zeros.Include);
    }

    private Vector<double> RootMeanSquares(Matrix<double>[] centred)
    {
        var squares = centred.Select(values => values.RowNorms(2).PointwisePower(2)).Aggregate((a, b) => a + b);
        return squares.Divide(Samples).PointwiseSqrt();
    }

    private ProjectedRecord Projected(Record coordinates, Matrix<double> channels, int training)
    {
        double[] energy = [.. channels.ColumnNorms(2).Select(norm => norm * norm)];
        var moving = SamplesUntilQuiet(coordinates, CoordinateNoise[0]);
        var search = coordinates.Inputs is { } inputs
            ? (int)((1 - settings.ForcedHeldOutFraction) * Math.Max(moving, SamplesUntilQuiet(inputs, noise: 0)))
            : (int)((1 - settings.HeldOutFraction) * moving);
        return new ProjectedRecord(coordinates, energy, new RangeLengths(Math.Min(training, search), training))
        {
            Setting = Trends.SettingOf(coordinates),
        };
    }

    /// <summary>The samples up to the last period in which a record's first channel still moves.</summary>
    /// <param name="noise">The variance of that channel's.</param>
    private int SamplesUntilQuiet(Record record, double noise)
    {
        var window = Math.Clamp((int)(Period / record.Step), settings.MinAmplitudeWindow, record.Samples);
        double[] variances = [.. record.Values.Row(0).Chunk(window).Select(Statistics.PopulationVariance)];
        var largest = variances.Max();
        var decayed = settings.DecayedAmplitude * settings.DecayedAmplitude * largest;
        var level = Math.Min(decayed + settings.DecayedNoiseFactor * noise, settings.MaxDecayedVariance * largest);
        var periods = Array.FindLastIndex(variances, variance => variance >= level) + 1;
        return Math.Min(record.Samples, window * Math.Max(settings.MinMovingPeriods, periods));
    }
}
