using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Gives back all steps of shots that were kept at their nodes only. Each stretch is simulated again from its first node, which
/// is checkpointing. The stretches fill the lanes, so this costs a small part of what a long shot did.
/// </summary>
/// <param name="kept">Shots of one setting of the parameters, in the order in which they will be asked for.</param>
internal sealed class Stretches(ShotMotion[] kept, Shooting shooting, Integrator integrator)
{
    // Long enough for a start to cost nothing, and short enough for a batch of them to stay in the cache.
    private const int StepsPerStretch = 1024;
    private const int StretchesPerBatch = 16;

    private readonly int intervals = Math.Max(1, StepsPerStretch / shooting.Substeps);
    private IEnumerator<ShotMotion>? simulated;

    /// <summary>Those of the next shot, with a row for each step. Each begins at the node where the one before it ends.</summary>
    public IEnumerable<ShotMotion> Of(ShotMotion motion)
    {
        if (shooting.RowsPerNode == shooting.Substeps)
        {
            yield return motion;
            yield break;
        }

        simulated ??= kept.SelectMany(Cut).Chunk(StretchesPerBatch).SelectMany(Simulate).GetEnumerator();
        for (var left = CountIn(motion.Shot); left > 0 && simulated.MoveNext(); left--)
            yield return simulated.Current;
    }

    private int CountIn(Shot shot) => (shot.Nodes - 2) / intervals + 1;

    private IEnumerable<(Shot Stretch, Case Case)> Cut(ShotMotion motion)
    {
        var shot = motion.Shot;
        for (var k = 0; k < CountIn(shot); k++)
        {
            var node = k * intervals;
            var stretch = new Shot(shot.Record, shot.First + node, Math.Min(intervals + 1, shot.Nodes - node));
            var start = motion.Run.StateAt(node, integrator.Dynamics).Stacked();
            yield return (stretch, shooting.CaseOf(stretch, start, shooting.Substeps));
        }
    }

    private IEnumerable<ShotMotion> Simulate((Shot Stretch, Case Case)[] batch)
    {
        // The shots have run through, so a step that seems too coarse just after a new start must not end one.
        var stepping = shooting.Stepping with { Resolution = double.PositiveInfinity };
        var runs = integrator.Run([.. batch.Select(one => one.Case)], stepping);
        return batch.Zip(runs, (one, run) => new ShotMotion(one.Stretch, run, integrator.InputsOf(one.Case, stepping)));
    }
}
