using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>What to take from a file. Each is the command line's option of that meaning, and null takes all.</summary>
public sealed class ReadOptions
{
    /// <summary>Skips the samples before this time.</summary>
    public double? From { get; set; }

    /// <summary>Skips the samples after this time.</summary>
    public double? Until { get; set; }

    /// <summary>The time step, for data without times or in place of them.</summary>
    public double? Step { get; set; }

    /// <summary>The sampling rate in Hz, in place of <see cref="Step"/>.</summary>
    public double? SamplingRate { get; set; }

    /// <summary>The unit of the file's times, such as "ms".</summary>
    public string? TimeUnit { get; set; }

    /// <summary>What each axis of an array is: "time", "channels", "records", or the number of the one entry to take.</summary>
    public IReadOnlyList<string>? Axes { get; set; }

    /// <summary>"rows" or "columns": which of them are the samples of a table or an array.</summary>
    public string? Samples { get; set; }

    /// <summary>The variable, sheet or result that holds the data.</summary>
    public string? Variable { get; set; }

    /// <summary>The column or variable that holds the time, or the number of its column.</summary>
    public string? Time { get; set; }

    /// <summary>The records to take, as numbers from 1 or ranges such as "2-5".</summary>
    public IReadOnlyList<string>? Records { get; set; }

    /// <summary>Names, patterns such as *.z, numbers or ranges.</summary>
    public IReadOnlyList<string>? Channels { get; set; }

    /// <summary>The columns or variables that drive the structure, listed as the channels are. Null takes none.</summary>
    public IReadOnlyList<string>? Inputs { get; set; }

    /// <summary>The unit of all channels, and "NAME=UNIT" for some channels or inputs. Nothing is converted.</summary>
    public IReadOnlyList<string>? Units { get; set; }

    /// <summary>The lowest and the highest frequency to keep, in Hz.</summary>
    public IReadOnlyList<double>? Band { get; set; }

    /// <summary>Told whatever is assumed about the file.</summary>
    public Action<string>? Note { get; set; }

    internal DataOptions ToInner() => new()
    {
        From = From,
        Until = Until,
        Step = Step,
        Rate = SamplingRate,
        TimeUnit = TimeUnit,
        Axes = Axes,
        Samples = Samples switch
        {
            null => null,
            "rows" => SampleAxis.Rows,
            "columns" => SampleAxis.Columns,
            _ => throw new InputException($"ReadOptions.Samples is '{Samples}', but must be rows or columns."),
        },
        Variables = Variable?.Split(','),
        Time = Time,
        Records = Records is [_, ..] ? Records : null,
        Channels = Channels,
        Inputs = Inputs is [_, ..] ? Inputs : null,
        Units = Units,
        Band = Band,
        Note = Messages.To(Note),
    };
}
