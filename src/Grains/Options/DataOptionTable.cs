using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>How to read data, and what it measures.</summary>
/// <param name="Quantity">Null where the user has not said.</param>
internal sealed record DataRequest(DataOptions Options, Quantity? Quantity = null);

/// <summary>The options of everything that reads data.</summary>
internal static class DataOptionTable
{
    public static OptionTable<DataRequest> All { get; } =
        new OptionTable<DataRequest>()
            .Real("--from", "T", "Skip samples before this time.", Reading<double>((data, time) => data with { From = time }))
            .Real("--until", "T", "Skip samples after this time.", Reading<double>((data, time) => data with { Until = time }))
            .Real(
                "--dt",
                "S",
                "The time step, for data without times or in place of them.",
                Reading<double>((data, step) => data with { Step = step })
            )
            .List(
                "--var",
                "NAME",
                "The variable, sheet or result that holds the data. Several are joined as channels.",
                Reading<string[]>((data, names) => data with { Variables = names })
            )
            .Text(
                "--time",
                "NAME",
                "The column or variable that holds the time.",
                Reading<string>((data, name) => data with { Time = name })
            )
            .List(
                "--records",
                "1,3",
                "The records to take, counted through all files.",
                Reading<string[]>((data, numbers) => data with { Records = numbers })
            )
            .List(
                "--channels",
                "LIST",
                "The channels to take: names, patterns (*.z), numbers or ranges (2-5).",
                Reading<string[]>((data, names) => data with { Channels = names })
            )
            .Choice(
                "--samples",
                "Whether an array has a row or a column for each sample.",
                Reading<SampleAxis>((data, axis) => data with { Samples = axis })
            )
            .Choice<Quantity>(
                "--quantity",
                "What the channels measure. Default: displacement, or what the model was fitted to.",
                (request, quantity) => request with { Quantity = quantity }
            )
            .List(
                "--band",
                "LOW,HIGH",
                "Keep only these frequencies, in Hz.",
                Reading<double[]>((data, edges) => data with { Band = edges })
            );

    private static Func<DataRequest, T, DataRequest> Reading<T>(Func<DataOptions, T, DataOptions> set) =>
        (request, value) => request with { Options = set(request.Options, value) };
}
