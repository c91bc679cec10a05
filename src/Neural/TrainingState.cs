using LOpInf.Learning;

namespace LOpInf.Neural;

/// <summary>All that neural training carries from one epoch to the next.</summary>
internal sealed class TrainingState(double[] initial)
{
    // A checkpoint opens with Adam's steps and the least loss.
    private const int HeaderLength = 2;

    private double leastLoss = double.PositiveInfinity;

    public double[] Parameters { get; } = [.. initial];

    /// <summary>The parameters of the epoch with the least validation loss.</summary>
    public double[] Best { get; } = [.. initial];

    public Adam Adam { get; } = new(initial.Length);

    /// <summary>From epoch 0 on.</summary>
    public List<Loss> Losses { get; } = [];

    private double[][] Arrays => [Parameters, Best, Adam.Means, Adam.Squares];

    /// <summary>Ends an epoch.</summary>
    public void Record(double training, double validation)
    {
        Losses.Add(new(Losses.Count, training, validation));
        if (validation < leastLoss)
            Parameters.CopyTo(Best, 0);
        leastLoss = double.MinNumber(leastLoss, validation);
    }

    /// <summary>A checkpoint. Sweeps store these, so the layout must stay.</summary>
    public double[] ToArray() =>
        [
            Adam.Steps,
            leastLoss,
            .. Arrays.SelectMany(array => array),
            .. Losses.SelectMany(loss => new[] { loss.Training, loss.Validation }),
        ];

    public void Restore(double[] saved)
    {
        Adam.Steps = (int)saved[0];
        leastLoss = saved[1];
        foreach (var (k, array) in Arrays.Index())
            saved.AsSpan(HeaderLength + k * array.Length, array.Length).CopyTo(array);
        var pairs = saved.Skip(HeaderLength + Arrays.Length * Best.Length).Chunk(2);
        Losses.AddRange(pairs.Select((pair, epoch) => new Loss(epoch, pair[0], pair[1])));
    }
}
