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
    /// <summary>Up to this many channels, methods see them as they are.</summary>
    public const int MaxDirect = ChannelChoice.MaxSampled;

    public static Learned Fit(FitProblem problem, FitMethod method)
    {
        Record[] records = [.. problem.Records.Select(split => split.Record)];
        var weights = method.WeighsChannels ? WeightsOf(records) : [.. problem.Channels.Select(_ => 1.0)];
        var (sketch, names) = SketchByQuantity(records, weights, done => problem.Progress(new("Reading", done)));
        SplitRecord InDirections(SplitRecord split, Matrix<double> values)
        {
            var whole = split.Record;
            var record = new Record(whole.Source, names, whole.Times, values).At(whole.Parameters);
            return new SplitRecord(whole.Inputs is null ? record : record.DrivenBy(whole.Inputs, whole.Drive), split.Training);
        }

        var learned = method.Fit(
            problem with
            {
                Records = [.. problem.Records.Zip(sketch.Coordinates, InDirections)],
                Directions = sketch.Directions,
            }
        );

        Matrix<double> Lift(Matrix<double> rows) => (sketch.Directions * rows).MapIndexed((i, _, value) => value / weights[i]);
        return learned with
        {
            Model = learned.Model.MapOutputs(outputs => outputs.Combined(problem.Channels, CreateVector.Dense(weights), Lift)),
            Choices =
            [
                $"The {weights.Length} channels were first projected on {names.Length} basis vectors. "
                    + $"The projection error of {Text.percent(sketch.Lost)} is not included in the errors below.",
                .. learned.Choices,
            ],
        };
    }

    /// <summary>A direction must keep to channels of one quantity, so that it measures that too.</summary>
    private static (Sketch, Channel[] Directions) SketchByQuantity(Record[] records, double[] weights, Action<double> progress)
    {
        var channels = records[0].Channels;
        var groups = ChannelWeights.ByQuantity(channels);
        Sketch OfGroup(int[] rows, int k)
        {
            Record[] own = [.. records.Select(record => record.Select(rows))];
            return Sketch.Of(own, [.. rows.Select(i => weights[i])], done => progress((k + done) / groups.Length));
        }

        IEnumerable<Quantity> QuantitiesOf(int[] rows, Sketch sketch) =>
            Enumerable.Repeat(channels[rows[0]].Quantity, sketch.Directions.ColumnCount);

        Sketch[] sketches = [.. groups.Select(OfGroup)];
        var quantities = groups.Zip(sketches, QuantitiesOf).SelectMany(own => own);
        var directions = quantities.Select((quantity, k) => new Channel($"direction {k + 1}", "", null, quantity));
        return (Sketch.Joined(sketches, groups), [.. directions]);
    }

    /// <summary>One weight for each unit, from some of its channels.</summary>
    private static double[] WeightsOf(Record[] records)
    {
        var channels = records[0].Channels;
        var units = channels.Index().GroupBy(channel => channel.Item.Kind, channel => channel.Index).ToArray();
        if (units.Length == 1)
            return [.. channels.Select(_ => 1.0)];

        int[] some = [.. units.SelectMany(unit => ChannelChoice.subsample([.. unit]))];
        Record[] sample = [.. records.Select(record => record.Select(some))];
        double[] sizes =
        [
            .. some.Select((_, i) => sample.SelectMany(record => record.Values.Row(i)).PopulationStandardDeviation()),
        ];
        var sampled = sample[0].Channels;
        var weights = ChannelWeights.Of(sampled, sizes, Noise.variances(sample), new ChannelWeightSettings());
        var byUnit = sampled
            .Zip(weights)
            .DistinctBy(pair => pair.First.Kind)
            .ToDictionary(pair => pair.First.Kind, pair => pair.Second);
        return [.. channels.Select(channel => byUnit[channel.Kind])];
    }
}
