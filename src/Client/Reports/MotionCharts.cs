using LOpInf.Learning;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>A record to draw, and what to call it.</summary>
internal sealed record Account(string Name, Record Record, int Colour);

/// <summary>Charts that set accounts of one motion beside each other. The first is the data, and all have its channels.</summary>
internal sealed record MotionCharts(IReadOnlyList<Account> Accounts)
{
    public const string Time = "Time [s]";

    private const string Frequency = "Frequency [Hz]",
        Damping = "Damping ratio [%]";

    public Shade[] Shades { get; init; } = [];

    public Record Data => Accounts[0].Record;

    /// <summary>The channels that move most, each as unlike those before it as may be.</summary>
    public static int[] Telling(Record record, int count)
    {
        var some = ManyChannels.Some([.. Enumerable.Range(0, record.Channels.Length)]);
        var rows = record.Select(some).Values.EnumerateRows().Select(row => row - row.Average()).ToArray();
        List<int> chosen = [];
        for (var largest = rows.Max(row => row.L2Norm()); chosen.Count < Math.Min(count, rows.Length);)
        {
            var next = rows.Index().MaxBy(row => row.Item.L2Norm());
            if (chosen.Count > 0 && !(next.Item.L2Norm() > 1e-3 * largest))
                break;
            chosen.Add(some[next.Index]);
            var unit = next.Item.Normalize(2);
            rows = [.. rows.Select(row => row - row.DotProduct(unit) * unit)];
        }
        return [.. chosen];
    }

    public MotionCharts Between(double from, double until) =>
        new([
            .. Accounts.Select(account =>
            {
                var first = Math.Max(0, account.Record.SamplesUntil(from) - 1);
                return account with { Record = account.Record.Slice(first, account.Record.SamplesUntil(until) - first) };
            }),
        ]);

    public Chart History(int channel)
    {
        var curves = Curves(record => (record.Times, Values(record, channel)));
        return new($"Channel {Data.Channels[channel].Name} over time", Time, Data.Channels[channel].Label, curves)
        {
            Shades = Shades,
            YRange = NearData(curves),
        };
    }

    public Chart Spectrum(int channel, string part = "")
    {
        var curves = Curves(record =>
            Mechanics.Spectrum.amplitudes(record.Step, Mechanics.Spectrum.evenly(record, Values(record, channel))).ToValueTuple()
        );
        var (peak, data) = (curves[0].Y.DefaultIfEmpty().Max(), curves[0]);

        // Far beyond the last frequency with a hundredth of the peak there is nothing to see.
        var highest = 2.5 * data.X.Where((_, k) => data.Y[k] >= 0.01 * peak).LastOrDefault();
        return new(
            $"Spectrum of {Data.Channels[channel].Name}{part}",
            Frequency,
            Amplitude(channel),
            [
                .. curves.Select(curve =>
                    curve with
                    {
                        X = [.. curve.X.TakeWhile(x => x <= highest)],
                        Y = [.. curve.Y.TakeWhile((_, k) => curve.X[k] <= highest)],
                    }
                ),
            ]
        )
        {
            LogY = true,
            Half = true,
            YRange = peak > 0 ? (1e-4 * peak, 2 * peak) : null,
        };
    }

    public Chart Portrait(int channel, string whose = "")
    {
        var (name, unit) = (Data.Channels[channel].Name, Data.Channels[channel].Unit);
        var curves = Curves(record =>
            Mechanics.Portrait.ofChannel(record, channel) is var (_, values, rates) ? (values, rates) : default
        );
        return new(
            $"Phase portrait of {name}{whose}",
            Data.Channels[channel].Label,
            $"Rate of {name} [{(unit == "" ? "1" : unit)}/s]",
            [.. curves.Select(curve => curve with { Stroke = Stroke.Line })]
        )
        {
            Half = true,
        };
    }

    /// <summary>Frequency, then damping. Of several channels, each has a colour, and the accounts after the data are lines.</summary>
    public Chart[] Backbones(params int[] channels)
    {
        var swings = channels.SelectMany(
            (channel, k) =>
                Accounts.Select(
                    (account, place) =>
                        (
                            Name: channels.Length == 1 ? account.Name
                            : place == 0 ? Data.Channels[channel].Name
                            : k == 0 ? account.Name
                            : "",
                            Colour: channels.Length == 1 ? account.Colour : k,
                            IsData: place == 0,
                            Points: Backbone
                                .ofChannel(account.Record, channel)
                                .Select(swing => (swing, swing.Amplitude))
                                .ToArray()
                        )
                )
        );
        return SwingCharts(
            channels is [var one] ? $"amplitude of {Data.Channels[one].Name}" : "amplitude",
            Amplitude(channels[0]),
            false,
            [.. swings]
        );
    }

    /// <param name="mass">Of the whole structure, in kg.</param>
    public Chart[] AgainstEnergy(double? mass, Quantity quantity)
    {
        var some = ManyChannels.Some([.. Enumerable.Range(0, Data.Channels.Length)]);
        return SwingCharts(
            "kinetic energy",
            EnergyLabel(Data, mass),
            true,
            [
                .. Accounts.Select(
                    (account, place) =>
                        (
                            account.Name,
                            account.Colour,
                            place == 0,
                            Energies
                                .ofSwings(mass ?? 1, quantity, account.Record.Select(some))
                                .Select(point => point.ToValueTuple())
                                .ToArray()
                        )
                ),
            ]
        );
    }

    public static string EnergyLabel(Record record, double? mass) =>
        record.Channels.All(channel => Energies.toMetres(channel.Unit) is not null)
            ? (mass is null ? "Peak kinetic energy [J/kg]" : "Peak kinetic energy [J]")
            : (mass is null ? "Peak kinetic energy per mass [(unit/s)²]" : "Peak kinetic energy [kg (unit/s)²]");

    private static double[] Values(Record record, int channel) => Operators.flat(record.Select([channel]).Values);

    /// <summary>A model that blows up leaves the picture, in place of flattening the data.</summary>
    private static (double, double)? NearData(Curve[] curves)
    {
        var (lowest, highest) = (curves[0].Y.Min(), curves[0].Y.Max());
        var margin = highest - lowest;
        return curves.Any(curve => curve.Y.Any(y => y < lowest - margin || y > highest + margin)) && margin > 0
            ? (lowest - margin, highest + margin)
            : null;
    }

    private static Chart[] SwingCharts(
        string against,
        string label,
        bool log,
        (string Name, int Colour, bool IsData, (Swing Swing, double X)[] Points)[] sets
    )
    {
        Chart Of(string what, string unit, Func<Swing, double> y) =>
            new(
                $"{what} against {against}",
                label,
                unit,
                [
                    .. sets.Select(set => new Curve(
                        set.Name,
                        set.Colour,
                        set.IsData ? Stroke.OpenMarkers : Stroke.Wide,
                        [.. set.Points.Select(point => point.X)],
                        [.. set.Points.Select(point => y(point.Swing))]
                    )),
                ]
            )
            {
                Half = true,
                LogX = log,
            };

        return [Of("Frequency", Frequency, swing => swing.Frequency), Of("Damping", Damping, swing => 100 * swing.DampingRatio)];
    }

    private string Amplitude(int channel) => new Channel("Amplitude", Data.Channels[channel].Unit).Label;

    private Curve[] Curves(Func<Record, (double[] X, double[] Y)> points) =>
        [
            .. Accounts.Select(
                (account, k) =>
                    points(account.Record) is var (x, y)
                        ? new Curve(account.Name, account.Colour, k == 0 && Accounts.Count > 1 ? Stroke.Wide : Stroke.Line, x, y)
                        : null!
            ),
        ];
}
