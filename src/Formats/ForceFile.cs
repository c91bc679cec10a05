using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Reads the history of forces that a model is simulated under.</summary>
internal static class ForceFile
{
    /// <summary>A model's own inputs in their order, or all columns for a model of free motion.</summary>
    public static Record Read(string path, Model model, DataOptions options)
    {
        var force = ReadColumns(path, model.Inputs, options);
        return model.Inputs.Length > 0 ? RecordInputs.Of(model, force, options.Note) : force;
    }

    /// <summary>Those of some inputs, not yet matched to them. Without inputs, all columns.</summary>
    /// <param name="options">
    /// Their step and their name of the time may be meant for other data, so they apply only at need.
    /// </param>
    public static Record ReadColumns(string path, Channel[] inputs, DataOptions options)
    {
        var names = options.Inputs ?? [.. inputs.Select(input => input.Name)];
        var own = inputs.Length > 0
            ? options with { Inputs = names, InputsOnly = true, Channels = null, Until = null }
            : new DataOptions
            {
                Step = options.Step,
                Rate = options.Rate,
                Time = options.Time,
                TimeUnit = options.TimeUnit,
                Epoch = options.Epoch,
                Note = options.Note,
            };
        var records = ReadWithAnyTime(path, own with { HoldsLoads = true });
        if (records is not [var force])
        {
            throw new InputException(
                $"{path}: it holds {records.Count} records, but a force is one. Take one out with `lopinf convert`."
            );
        }
        return force;
    }

    /// <summary>With the time that the options name, or else with the file's own, or else at the options' step.</summary>
    private static IReadOnlyList<Record> ReadWithAnyTime(string path, DataOptions options)
    {
        DataOptions[] readings =
        [
            options with { Step = null, Rate = null },
            options with { Step = null, Rate = null, Time = null },
            options with { Time = null },
        ];
        List<InputException> failures = [];
        foreach (var reading in readings.Distinct())
        {
            List<string> notes = [];
            try
            {
                var records = DataReader.ReadTests([path], reading with { Note = notes.Add });
                notes.ForEach(options.Note);
                return records;
            }
            catch (InputException failure)
            {
                failures.Add(failure);
            }
        }

        // A question about the time is the least telling, since another reading may have answered it.
        throw failures.FindLast(failure => failure is not ChoiceException) ?? failures[^1];
    }
}
