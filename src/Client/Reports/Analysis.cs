using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>What `lopinf analyze` finds in some records: tables of every channel, and a page of the telling ones.</summary>
internal sealed class Analysis
{
    private const int FewestSamples = 32,
        MostRecordsDrawn = 4;

    private readonly Record[] records;
    private readonly Quantity quantity;
    private readonly double? mass;
    private readonly (int Record, int Channel, Swing[] Swings)[] backbones;
    private readonly Tuple<Swing, double>[][] energies;

    public Analysis(IReadOnlyList<Record> given, Quantity quantity, double? mass, Action<string> note)
    {
        if (
            given.FirstOrDefault(record =>
                record.Samples < FewestSamples || record.Duration > 20 * record.Samples * record.Step
            ) is
            { } brief
        )
            throw new InputException(
                $"{brief.Source}: it has too few samples, or too long gaps, to analyse. Give at least {FewestSamples} in a row, over several periods."
            );
        var some = ManyChannels.Some([.. Enumerable.Range(0, given[0].Channels.Length)]);
        if (some.Length < given[0].Channels.Length)
            note($"{some.Length} of the {given[0].Channels.Length} channels are analysed. Choose others with --channels.");
        if (quantity != Quantity.Displacement)
            note($"The channels are taken as {Json.Word(quantity)}, and amplitudes are in their unit.");

        (records, this.quantity, this.mass) = ([.. given.Select(record => record.Select(some))], quantity, mass);
        backbones = Concurrent.Map(
            [.. records.SelectMany((_, k) => some.Select((_, channel) => (k, channel)))],
            Environment.ProcessorCount,
            own => (own.k, own.channel, Backbone.ofChannel(records[own.k], own.channel))
        );
        energies = [.. records.Select(record => Energies.ofSwings(mass ?? 1, quantity, record))];
        foreach (var (record, _) in records.Zip(energies).Where(pair => pair.Second.Length == 0))
            note(
                $"warning: {record.Source}: no vibration of four cycles stands out from the noise, so it has no backbone. Try --band, --from or --channels."
            );
    }

    /// <summary>The dominant mode of each record, from its first swing to its last.</summary>
    public string[][] Overview =>
        [
            ["Record", "Frequency [Hz]", "Damping ratio"],
            .. records.Zip(energies, (record, swings) =>
                swings is [var (first, _), .., var (last, _)]
                    ? new[]
                    {
                        Path.GetFileName(record.Source),
                        $"{first.Frequency:G5} to {last.Frequency:G5}",
                        $"{Text.percent(first.DampingRatio)} to {Text.percent(last.DampingRatio)}",
                    }
                    : [Path.GetFileName(record.Source), "none", "none"]
            ),
        ];

    public (string Name, IEnumerable<string?[]> Rows)[] Tables =>
        [
            (
                "backbone.csv",
                Rows(["time", "amplitude", "frequency_hz", "damping_ratio"], own =>
                    own.Swings.Select(swing => Numbers(swing, swing.Amplitude))
                )
            ),
            (
                "energy.csv",
                energies
                    .SelectMany(
                        (swings, k) =>
                            swings.Select(point =>
                                (string?[])[$"{k + 1}", .. Numbers(point.Item1, point.Item2).Select(number => $"{number}")]
                            )
                    )
                    .Prepend(["record", "time", "kinetic_energy", "frequency_hz", "damping_ratio"])
            ),
            (
                "spectrum.csv",
                records
                    .SelectMany(Spectra)
                    .Prepend(["record", "frequency_hz", .. records[0].Channels.Select(channel => channel.Label)])
            ),
            (
                "phase.csv",
                Rows(["time", "value", "rate"], own =>
                    Portrait.ofChannel(records[own.Record], own.Channel) is var (times, values, rates)
                        ? times.Select((time, k) => new[] { time, values[k], rates[k] })
                        : []
                )
            ),
        ];

    public JsonObject ToJson() =>
        new()
        {
            ["records"] = Json.Array(records.Zip(energies), own => new JsonObject
            {
                ["source"] = own.First.Source,
                ["dominant_mode"] = Json.Array(own.Second, point => new JsonObject
                {
                    ["time"] = point.Item1.Time,
                    ["kinetic_energy"] = Json.Finite(point.Item2),
                    ["frequency_hz"] = Json.Finite(point.Item1.Frequency),
                    ["damping_ratio"] = Json.Finite(point.Item1.DampingRatio),
                }),
            }),
        };

    public Page ToPage()
    {
        var page = new Page(
            $"Analysis of {string.Join(", ", records.Take(MostRecordsDrawn).Select(record => Path.GetFileName(record.Source)))}"
        )
            .Table(Overview)
            .Paragraph(
                "Frequency and damping are those of the strongest mode, from the start of the decay to its end. To see another mode, keep its frequencies with --band."
            );
        foreach (var record in records.Take(MostRecordsDrawn))
        {
            var (charts, channels) = (new MotionCharts([new("Recorded", record, 0)]), MotionCharts.Telling(record, 2));
            var largest = Enumerable
                .Range(0, record.Channels.Length)
                .Where(channel => record.Channels[channel].Unit == record.Channels[channels[0]].Unit)
                .OrderByDescending(channel => MathNet.Numerics.Statistics.Statistics.Variance(record.Values.Row(channel)))
                .ToArray();
            var several = largest.Take(1 + largest.Length / 3).Where((_, k) => k % (1 + largest.Length / 12) == 0).Take(4);
            page.Section(
                    records.Length > 1 ? Path.GetFileName(record.Source) : "Motion",
                    [
                        .. channels.Select(charts.History),
                        .. channels.SelectMany(channel => new[] { charts.Spectrum(channel), charts.Portrait(channel) }),
                    ]
                )
                .Section(
                    "Backbone and damping",
                    [.. charts.Backbones([.. largest.Length <= 4 ? largest : several]), .. charts.AgainstEnergy(mass, quantity)]
                );
        }
        return page;
    }

    private static double[] Numbers(Swing swing, double size) => [swing.Time, size, swing.Frequency, swing.DampingRatio];

    private static IEnumerable<string?[]> Spectra(Record record, int k)
    {
        var spectra = record
            .Values.EnumerateRows()
            .Select(row => Spectrum.amplitudes(record.Step, Spectrum.evenly(record, row.ToArray())))
            .ToArray();
        return spectra[0]
            .Item1.Select(
                (frequency, bin) =>
                    (string?[])[$"{k + 1}", $"{frequency}", .. spectra.Select(spectrum => $"{(float)spectrum.Item2[bin]}")]
            );
    }

    private IEnumerable<string?[]> Rows(
        string[] header,
        Func<(int Record, int Channel, Swing[] Swings), IEnumerable<double[]>> rows
    ) =>
        backbones
            .SelectMany(own =>
                rows(own)
                    .Select(row =>
                        (string?[])
                            [
                                $"{own.Record + 1}",
                                records[own.Record].Channels[own.Channel].Label,
                                .. row.Select(number => $"{number}"),
                            ]
                    )
            )
            .Prepend(["record", "channel", .. header]);
}
