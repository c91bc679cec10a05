namespace LOpInf.Learning;

/// <summary>All that neural training carries from one epoch to the next.</summary>
internal sealed class TrainingState(double[] initial)
{
    private double least = double.PositiveInfinity;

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
        if (validation < least)
            Parameters.CopyTo(Best, 0);
        least = double.MinNumber(least, validation);
    }

    public double[] ToArray() =>
        [
            Adam.Steps,
            least,
            .. Arrays.SelectMany(array => array),
            .. Losses.SelectMany(loss => new[] { loss.Training, loss.Validation }),
        ];

    public void Restore(double[] saved)
    {
        (Adam.Steps, least) = ((int)saved[0], saved[1]);
        foreach (var (k, array) in Arrays.Index())
            saved.AsSpan(2 + k * array.Length, array.Length).CopyTo(array);
        Losses.AddRange(
            saved.Skip(2 + Arrays.Length * Best.Length).Chunk(2).Select((pair, epoch) => new Loss(epoch, pair[0], pair[1]))
        );
    }
}
