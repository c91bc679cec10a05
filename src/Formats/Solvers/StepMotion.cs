namespace LOpInf.Formats;

/// <summary>
/// How the coordinate that moves most goes through one step of a CalculiX job. A .dat file does not say which steps are
/// static, so they are told by this: a static step follows its load, where a dynamic one swings.
/// </summary>
internal sealed class StepMotion
{
    /// <summary>The last of the seven printed digits, relative to a number at its largest.</summary>
    public const double LastDigit = 1e-6;

    /// <summary>Going back by less than this part of the largest speed, or of the range, may be the solver's tolerance.</summary>
    private const double MinTurn = 0.05;

    /// <summary>Contact or yielding can turn the speed of a static step once or twice.</summary>
    private const int MinTurnsOfVibration = 3;

    /// <summary>A pulse or a short sequel is not computed with increments this many times as long as the vibration's.</summary>
    private const double MaxIncrementRatio = 4;

    /// <summary>Inertia carries a speed into the next step, though coarse increments there may hide much of it.</summary>
    private const double MaxSpeedRatio = 10;

    /// <summary>A turn may be lost at either end of a step.</summary>
    private const int MaxTurnsLost = 2;

    private readonly double duration;
    private readonly double meanIncrement;
    private readonly double size;
    private readonly double topSpeed;
    private readonly int turns;
    private readonly int velocityTurns;

    /// <param name="before">The last increment before the step, from which a step of one increment is measured.</param>
    public StepMotion(List<Increment> step, Increment? before)
    {
        List<Increment> course = step.Count > 1 ? step : [before ?? new(0, 0), .. step];
        var (times, values) = LargestCoordinate(course);
        var velocities = Velocities(times, values);
        duration = course[^1].Time - course[0].Time;
        meanIncrement = duration / (course.Count - 1);
        size = values.Max(Math.Abs);
        var speed = velocities.Select(Math.Abs).DefaultIfEmpty().Max();
        topSpeed = step[^1].Results.ContainsKey(CalculixDat.Displacements) ? speed : double.NaN;

        var rounding = 2 * LastDigit * size;
        turns = Turns(values, Math.Max(MinTurn * (values.Max() - values.Min()), rounding));
        velocityTurns = Turns(velocities, Math.Max(MinTurn * speed, 2 * rounding / meanIncrement));
    }

    /// <summary>Judged by the velocity, which swings even where a rising load keeps the motion going one way.</summary>
    public bool Vibrates => velocityTurns >= MinTurnsOfVibration;

    public bool TurnsBack => turns > 0;

    private double HalfPeriod => duration / Math.Max(1, turns);

    public bool HasIncrementsLike(StepMotion other) =>
        Math.Max(meanIncrement, other.meanIncrement) <= MaxIncrementRatio * Math.Min(meanIncrement, other.meanIncrement);

    /// <summary>Whether this step cannot be a part of the same motion as some that are dynamic.</summary>
    public bool IsStaticBeside(StepMotion[] dynamic)
    {
        if (dynamic.Contains(this))
            return false;
        var isCoarse = meanIncrement > MaxIncrementRatio * dynamic.Max(step => step.meanIncrement);
        var isSudden = topSpeed > MaxSpeedRatio * dynamic.Max(step => step.topSpeed);
        var turnsDue = duration / dynamic.Max(step => step.HalfPeriod);
        return isCoarse || isSudden || (size > 0 && turnsDue > velocityTurns + MaxTurnsLost);
    }

    /// <summary>Of the displacements, where they are printed. Where the first increment lacks a node, that is at zero.</summary>
    public static (double[] Times, double[] Values) LargestCoordinate(List<Increment> course)
    {
        var results = course[^1].Results;
        var result = results.ContainsKey(CalculixDat.Displacements) ? CalculixDat.Displacements : results.GetAt(0).Key;
        course = [course[0], .. course.Skip(1).Where(increment => increment.Results.ContainsKey(result))];
        (double X, double Y, double Z) At(Increment increment, long node) =>
            increment.Results.GetValueOrDefault(result)?.GetValueOrDefault(node) ?? default;

        var largest = new double[course.Count];
        var widest = -1.0;
        foreach (var node in results[result].Keys)
        {
            var path = course.ConvertAll(increment => At(increment, node));
            double[][] axes = [[.. path.Select(at => at.X)], [.. path.Select(at => at.Y)], [.. path.Select(at => at.Z)]];
            foreach (var values in axes)
            {
                var range = values.Max() - values.Min();
                if (range > widest)
                {
                    widest = range;
                    largest = values;
                }
            }
        }
        return ([.. course.Select(increment => increment.Time)], largest);
    }

    private static double[] Velocities(double[] times, double[] values) =>
        [
            .. Enumerable
                .Range(1, times.Length - 1)
                .Where(k => times[k] > times[k - 1])
                .Select(k => (values[k] - values[k - 1]) / (times[k] - times[k - 1])),
        ];

    /// <summary>How often the values change direction by more than a threshold.</summary>
    private static int Turns(double[] values, double threshold)
    {
        var turns = 0;
        var direction = 0;
        var extreme = values.FirstOrDefault();
        foreach (var value in values)
        {
            var change = value - extreme;
            if (change * direction > 0)
            {
                extreme = value;
            }
            else if (Math.Abs(change) > threshold)
            {
                turns += Math.Abs(direction);
                direction = Math.Sign(change);
                extreme = value;
            }
        }
        return turns;
    }
}
