using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Makes a table of one field of a finite-element series. Only one time is held beside the table.</summary>
internal sealed class MeshSeries(DataFile file, MeshField field)
{
    // The first time may have only the mesh, or only the initial state.
    private const int TimesSearchedForFields = 2;

    public static IReadOnlyList<Table> Tables(DataFile file, IReadOnlyList<Snapshot> snapshots)
    {
        if (snapshots.Any(snapshot => !double.IsFinite(snapshot.Time)))
            throw new InvalidDataException("one of its times is not a number");
        IGrouping<double, Snapshot>[] steps = [.. snapshots.GroupBy(snapshot => snapshot.Time).OrderBy(step => step.Key)];
        if (steps.Length < 2)
            throw file.NoHistory("a mesh at one time or none");

        // A part that begins later, as a second field with an output step of its own does, is looked at too.
        var parts = snapshots.GroupBy(snapshot => snapshot.Part).ToArray();
        var early = steps.Take(TimesSearchedForFields).SelectMany(step => step).Union(parts.Select(part => part.First()));
        var field = FieldChoice.Of(file, early.SelectMany(snapshot => snapshot.Open()).SelectMany(piece => piece.Fields));
        if (parts.Any(part => part.Zip(part.Skip(1)).Any(pair => pair.Second.Time < pair.First.Time)))
            file.Note("warning: its times are not listed in order, and are sorted. Check that they are of one run.");
        return [new MeshSeries(file, field).Read(steps)];
    }

    private Table Read(IGrouping<double, Snapshot>[] steps)
    {
        MeshFrame[] mesh = [];
        Channel[] channels = [];
        double[] values = [];
        List<double> times = [];
        foreach (var step in steps)
        {
            var frames = FramesOf(step);
            if (frames.Length == 0)
                continue;
            if (times.Count == 0)
            {
                mesh = frames;
                channels = ChannelsOf(mesh);
                var count = Limits.Checked((double)steps.Length * channels.Length, Limits.Numbers, "numbers");
                values = GC.AllocateUninitializedArray<double>(count);
            }
            RequireSameMesh(mesh, frames, step.Key);
            var filled = times.Count * channels.Length;
            foreach (var frame in frames)
                filled += frame.CopyTo(values.AsSpan(filled));
            times.Add(step.Key);
        }
        if (times.Count < 2)
            throw file.NoHistory($"'{Table.Excerpt(field.Name)}' at only one time");

        NoteAssumptions(times, steps.Length);
        return new Table(file.Path, channels, new Sheet(values, channels.Length) with { Rows = times.Count })
        {
            Clock = new([.. times], "time", "s"),
            PlaceOf = row => $"t = {times[row]}",
        };
    }

    private MeshFrame[] FramesOf(IGrouping<double, Snapshot> step)
    {
        List<MeshFrame> frames = [];
        double numbers = 0;
        foreach (var part in step.GroupBy(snapshot => snapshot.Part))
        {
            var first = frames.Count;
            foreach (var snapshot in part)
            {
                var isRepeat = frames.Count > first;
                foreach (var (piece, frame) in MeshFrame.Of(snapshot, field.Name).Index())
                {
                    if (isRepeat)
                    {
                        RequireSameValues(frames.ElementAtOrDefault(first + piece), frame, step.Key);
                        continue;
                    }
                    numbers += frame.Values.Length;
                    Limits.Checked(numbers, Limits.Channels, "channels");
                    frames.Add(frame);
                }
            }
        }
        return [.. frames];
    }

    /// <summary>Solvers write a time again where one step ends and the next begins.</summary>
    private void RequireSameValues(MeshFrame? earlier, MeshFrame repeat, double time)
    {
        if (earlier is null || !repeat.HasMeshOf(earlier) || !repeat.Values.AsSpan().SequenceEqual(earlier.Values))
        {
            throw file.Refusal(
                $"it has '{Table.Excerpt(field.Name)}' twice at t = {time}, with different values. "
                    + "Put each run in a file of its own, and give each part of a mesh its own number."
            );
        }
    }

    private void RequireSameMesh(MeshFrame[] mesh, MeshFrame[] frames, double time)
    {
        if (frames.Length != mesh.Length || !frames.Zip(mesh).All(pair => pair.First.HasMeshOf(pair.Second)))
        {
            throw file.Refusal(
                $"its mesh changes at t = {time}, so its nodes cannot be followed. "
                    + "Save all times on the undeformed mesh, with the displacements as a field."
            );
        }
        if (frames.Any(frame => frame.Components != field.Components))
            throw new InvalidDataException($"its '{Table.Excerpt(field.Name)}' has another number of components at t = {time}");
    }

    /// <summary>Nodes are numbered from 0 through all pieces, as ParaView numbers those of one.</summary>
    private Channel[] ChannelsOf(MeshFrame[] mesh)
    {
        List<Channel> channels = [];
        var firstNumber = 0;
        foreach (var frame in mesh)
        {
            channels.AddRange(frame.Channels(firstNumber, field));
            firstNumber += frame.Nodes;
        }
        if (mesh.Length > 1)
            file.Note($"its mesh has {mesh.Length} pieces, whose nodes are numbered in turn.");
        return channels.Count > 0 ? [.. channels] : throw file.Refusal("its mesh has no nodes. Save it again with its data.");
    }

    private void NoteAssumptions(List<double> times, int allTimes)
    {
        var name = Table.Excerpt(field.Name);
        if (times.Count < allTimes)
            file.Note($"warning: {allTimes - times.Count} of its {allTimes} times have no '{name}', and are left out.");
        if (file.Options.TimeStep is null && times.TrueForAll(double.IsInteger))
            file.Note("warning: its times are whole numbers, which may only count the steps. If so, give the step with --dt.");
        if (file.Options.Quantity is null && FieldChoice.QuantityOf(field) is not Quantity.Displacement and var quantity)
            file.Note($"'{name}' is taken as the {quantity.ToString().ToLowerInvariant()}, by its name.");
    }
}
