using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>
/// Fits data of finite-element size: a method sees only the coordinates of a <see cref="Sketch"/>, and its model is lifted
/// back.
/// </summary>
internal static class ManyChannels
{
    /// <summary>Up to this many channels, methods see them as they are. The work of a full SVD grows with their square.</summary>
    public const int MaxDirect = 400;

    /// <summary>As many channels as can be looked at whole, drawn at random so that a mesh's numbering does not matter.</summary>
    public static int[] Subsample(int[] channels)
    {
        if (channels.Length > MaxDirect)
            new Random(0).Shuffle(channels);
        return [.. channels.Take(MaxDirect).Order()];
    }

    public static Learned Fit(FitProblem problem, FitMethod method)
    {
        Record[] records = [.. problem.Records.Select(split => split.Record)];
        var weights = method.WeighsChannels ? WeightsOf(records) : [.. problem.Channels.Select(_ => 1.0)];
        var sketch = Sketch.Of(records, weights, done => problem.Progress(new("Reading", done)));
        Channel Direction(int number) => new($"direction {number}", "", null, problem.Channels[0].Quantity);
        Channel[] names = [.. Enumerable.Range(1, sketch.Directions.ColumnCount).Select(Direction)];
        var learned = method.Fit(
            problem with
            {
                Records =
                [
                    .. problem.Records.Zip(sketch.Coordinates, (split, values) =>
                        new SplitRecord(new Record(split.Record.Source, names, split.Record.Times, values), split.Training)
                    ),
                ],
                Directions = sketch.Directions,
            }
        );

        Matrix<double> Lift(Matrix<double> rows) => (sketch.Directions * rows).MapIndexed((i, _, value) => value / weights[i]);
        var outputs = learned.Model.Outputs.Combined(problem.Channels, CreateVector.Dense(weights), Lift);
        return learned with
        {
            Model = learned.Model.WithOutputs(outputs),
            Choices =
            [
                $"The {weights.Length} channels were first reduced to {names.Length} directions. Those leave out {Text.percent(sketch.Lost)} of the motion, which the figures in this list do not count.",
                .. learned.Choices,
            ],
        };
    }

    /// <summary>One weight for each unit, from some of its channels.</summary>
    private static double[] WeightsOf(Record[] records)
    {
        var channels = records[0].Channels;
        var units = channels.Index().GroupBy(channel => channel.Item.Unit, channel => channel.Index).ToArray();
        if (units.Length == 1)
            return [.. channels.Select(_ => 1.0)];

        int[] some = [.. units.SelectMany(unit => Subsample([.. unit]))];
        Record[] sample = [.. records.Select(record => record.Select(some))];
        double[] sizes =
        [
            .. some.Select((_, i) => sample.SelectMany(record => record.Values.Row(i)).PopulationStandardDeviation()),
        ];
        var sampled = sample[0].Channels;
        var weights = ChannelWeights.Of(sampled, sizes, Noise.variances(sample), new ChannelWeightSettings());
        var byUnit = sampled
            .Zip(weights)
            .DistinctBy(pair => pair.First.Unit)
            .ToDictionary(pair => pair.First.Unit, pair => pair.Second);
        return [.. channels.Select(channel => byUnit[channel.Unit])];
    }
}
