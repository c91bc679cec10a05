using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>The steady response to one level of force.</summary>
public sealed class ResponseCurve
{
    private readonly ResponseLevel level;

    internal ResponseCurve(ResponseLevel level, double force)
    {
        this.level = level;
        Force = force;
        Branches = [.. level.Branches.Select(PointsOf)];
        Highest = new(level.Peak);
        Peaks = PointsOf(level.Peaks);
        Folds = [.. level.Folds.Select(fold => new ResponseFold(fold))];
    }

    /// <summary>Its amplitude: in N, in the unit of the model's input, or relative to the largest level.</summary>
    public double Force { get; }

    /// <summary>
    /// The points of each branch in their order along the curve, whose frequency turns back at a fold. There are two branches
    /// where the peak lies beyond three times the training range.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<ResponsePoint>> Branches { get; }

    /// <summary>The point of the largest amplitude, which may be at an end of the range.</summary>
    public ResponsePoint Highest { get; }

    /// <summary>Each maximum that stands 2% above its surroundings, by rising frequency.</summary>
    public IReadOnlyList<ResponsePoint> Peaks { get; }

    /// <summary>By rising frequency.</summary>
    public IReadOnlyList<ResponseFold> Folds { get; }

    /// <summary>How many the harmonic balance used.</summary>
    public int Harmonics => level.Harmonics;

    /// <summary>Whether those resolve the motion. If not, the curve and above all its stability are in doubt.</summary>
    public bool HasEnoughHarmonics => level.IsResolved;

    /// <summary>The median relative difference of measured amplitudes from the nearest stable ones. NaN without any.</summary>
    public double MedianMisfit => level.MedianMisfit;

    private static IReadOnlyList<ResponsePoint> PointsOf(Steady[] points) => [.. points.Select(one => new ResponsePoint(one))];
}

/// <summary>A steady motion under a sine force.</summary>
public sealed class ResponsePoint
{
    private readonly Steady point;

    internal ResponsePoint(Steady point) => this.point = point;

    /// <summary>Of the force, in Hz.</summary>
    public double Frequency => point.Frequency;

    /// <summary>Half the range of the channel over a period.</summary>
    public double Amplitude => point.Amplitude;

    /// <summary>Of the first harmonic, in degrees. Negative where it lags behind the force, and NaN without one.</summary>
    public double Phase => point.Phase;

    /// <summary>The channel's mean shift from rest.</summary>
    public double Mean => point.Mean;

    /// <summary>Whether the motion returns after a small disturbance, by its Floquet multipliers.</summary>
    public bool IsStable => point.IsStable;
}

/// <summary>Where a curve turns back in frequency, so that a slow sweep jumps to another amplitude.</summary>
public sealed class ResponseFold
{
    private readonly Fold fold;

    internal ResponseFold(Fold fold) => this.fold = fold;

    /// <summary>In Hz.</summary>
    public double Frequency => fold.At.Frequency;

    /// <summary>Before the jump.</summary>
    public double Amplitude => fold.At.Amplitude;

    /// <summary>Whether it is a sweep of rising frequency that meets it.</summary>
    public bool IsSweepUp => fold.EndsRisingSweep;
}

/// <summary>A free motion of a mode without damping.</summary>
public sealed class BackboneSample
{
    internal BackboneSample(Steady point, double halfWidth)
    {
        Frequency = point.Frequency;
        Amplitude = point.Amplitude;
        FrequencyHalfWidth = halfWidth;
    }

    /// <summary>In Hz.</summary>
    public double Frequency { get; }

    /// <summary>Half the range of the channel over a period.</summary>
    public double Amplitude { get; }

    /// <summary>Of a 90% interval about the frequency, in Hz. NaN where the model has no posterior.</summary>
    public double FrequencyHalfWidth { get; }
}
