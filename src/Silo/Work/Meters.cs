using System.Diagnostics.Metrics;
using LOpInf.Grains;

namespace LOpInf.Silo;

/// <summary>The metrics of a silo's own work.</summary>
internal sealed class Meters
{
    public const string Name = "LOpInf";

    private readonly Histogram<double> durations;

    public Meters(IMeterFactory factory, Resources resources)
    {
        var meter = factory.Create(Name);
        meter.CreateObservableGauge("lopinf.cores", () => resources.Cores, description: "The runs that may go on at once.");
        Running = meter.CreateUpDownCounter<int>("lopinf.runs.active", description: "The runs that go on now.");
        durations = meter.CreateHistogram<double>(
            "lopinf.run.duration",
            "s",
            "The time of each run that ended, by kind and status."
        );
    }

    public UpDownCounter<int> Running { get; }

    public void Ended(string kind, Status status, double seconds) =>
        durations.Record(seconds, new("kind", kind), new("status", Formats.Json.Word(status)));
}
