using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Gives back all steps of a shot that was kept at its nodes only. Each stretch is simulated again from its first node, which is
/// checkpointing. The stretches fill the lanes, so this costs a small part of what the shot did.
/// </summary>
internal static class Stretches
{
    // Long enough for a start to cost nothing, and short enough for a batch of them to stay in the cache.
    private const int StepsPerStretch = 1024;
    private const int StretchesPerBatch = 16;

    /// <summary>With a row for each step. Each begins at the node where the one before it ends.</summary>
    public static IEnumerable<ShotMotion> Of(ShotMotion kept, Shooting shooting, Integrator integrator) =>
        shooting.RowsPerNode == shooting.Substeps ? [kept] : Simulated(kept, shooting, integrator);

    private static IEnumerable<ShotMotion> Simulated(ShotMotion kept, Shooting shooting, Integrator integrator)
    {
        var shot = kept.Shot;
        var intervals = Math.Max(1, StepsPerStretch / shooting.Substeps);
        Shot StretchFrom(int node) => new(shot.Record, shot.First + node, Math.Min(intervals + 1, shot.Nodes - node));
        double[] StartOf(Shot stretch) => kept.Run.StateAt(stretch.First - shot.First, integrator.Dynamics).Stacked();
        Case CaseOf(Shot stretch) => shooting.CaseOf(stretch, StartOf(stretch), shooting.Substeps);

        // The shot has run through, so a step that seems too coarse just after a new start must not end it.
        var stepping = shooting.Stepping with { Resolution = double.PositiveInfinity };
        var count = (shot.Nodes - 2) / intervals + 1;
        foreach (var batch in Enumerable.Range(0, count).Select(k => StretchFrom(k * intervals)).Chunk(StretchesPerBatch))
        {
            Case[] cases = [.. batch.Select(CaseOf)];
            foreach (var (k, run) in integrator.Run(cases, stepping).Index())
                yield return new ShotMotion(batch[k], run, integrator.InputsOf(cases[k], stepping));
        }
    }
}
