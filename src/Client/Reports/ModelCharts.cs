using LOpInf.Learning;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>Charts of a model itself, and of how it was learned.</summary>
internal static class ModelCharts
{
    private const int MostSingularValues = 60,
        MostShapes = 4,
        MostEnergies = 600;

    public static int[] SomeRows(int rows) => [.. Enumerable.Range(0, rows).Where(row => row % (1 + rows / MostEnergies) == 0)];

    public static Chart Energy(Model model, Record record)
    {
        var rows = SomeRows(Simulation.rowsFor(record));
        var energies = Energies.along(model.Dynamics, Prediction.follow(model, record), rows);
        return new(
            "The model's energy",
            MotionCharts.Time,
            "Part of its energy at the start",
            new Curve(
                "Energy",
                1,
                Stroke.Wide,
                [.. rows.Select(row => record.Times[0] + row * record.Step)],
                [.. energies.Select(energy => energy / energies[0])]
            )
        )
        {
            Half = true,
        };
    }

    public static Chart SingularValues(Learned learned)
    {
        double[] values = [.. learned.SingularValues.Take(MostSingularValues).Select(value => value / learned.SingularValues[0])];
        double[] numbers = [.. values.Select((_, k) => k + 1.0)];
        var rank = Math.Min(learned.Model.Rank, values.Length);
        return new(
            "Singular values of the recorded motion",
            "Number",
            "Part of the first",
            new("In the model", 0, Stroke.Markers, numbers[..rank], values[..rank]),
            new("Left out", 6, Stroke.OpenMarkers, numbers[rank..], values[rank..])
        )
        {
            LogY = true,
            Half = true,
        };
    }

    public static Chart Shapes(Model model, IReadOnlyList<Channel> channels)
    {
        var (squares, shapes) = Modes.undamped(Operators.toMatrix(model.Dynamics.Mass), Modes.tangents(model).Item1);
        var onLine = channels.All(channel => channel.Place is [_]);

        // With three directions at each node, a line through all channels would only zigzag.
        int[] shown = [.. Enumerable.Range(0, channels.Count)];
        var axis = channels.All(channel => Path.GetExtension(channel.Name) is ".x" or ".y" or ".z")
            ? shown.GroupBy(i => channels[i].Name[^1]).MaxBy(same => same.Sum(i => Math.Abs(model.Basis[i, 0])))
            : null;
        shown = [.. (axis ?? shown.AsEnumerable()).OrderBy(i => onLine ? channels[i].Place[0] : i)];
        return new(
            $"Mode shapes{(axis is null ? "" : $" in {axis.Key}")}",
            onLine ? "Position" : "Channel",
            "Part of the largest entry",
            [
                .. shapes
                    .EnumerateColumns()
                    .Take(MostShapes)
                    .Select(
                        (shape, k) =>
                        {
                            var field = model.Basis * shape;
                            var peak = field[field.AbsoluteMaximumIndex()];
                            return new Curve(
                                $"{Math.Sqrt(Math.Max(0, squares[k])) / (2 * Math.PI):G4} Hz",
                                k,
                                Stroke.Wide,
                                [.. shown.Select(i => onLine ? channels[i].Place[0] : i + 1)],
                                [.. shown.Select(i => field[i] / peak)]
                            );
                        }
                    ),
            ]
        )
        {
            Half = true,
        };
    }

    /// <summary>The losses of neural training, or the errors of the candidates of the default method.</summary>
    public static Chart Losses(IReadOnlyList<Loss> losses, bool ofSearch)
    {
        double[] numbers = [.. losses.Select(loss => (double)loss.Epoch)];
        Curve[] curves =
        [
            new(
                ofSearch ? "Fitted part" : "Training",
                0,
                ofSearch ? Stroke.OpenMarkers : Stroke.Wide,
                numbers,
                [.. losses.Select(loss => loss.Training)]
            ),
            new(
                ofSearch ? "Held-out part" : "Validation",
                1,
                ofSearch ? Stroke.Markers : Stroke.Line,
                numbers,
                [.. losses.Select(loss => loss.Validation)]
            ),
        ];
        var chart = ofSearch
            ? new Chart("The search", "Candidate", "Error of its simulation", curves)
            : new("Loss in training", "Epoch", "Residual over the accelerations", curves);
        return chart with { LogY = true, Half = true };
    }
}
