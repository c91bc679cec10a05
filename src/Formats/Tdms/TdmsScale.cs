namespace LOpInf.Formats;

/// <summary>NI's scales, from stored values to physical ones. The last gives the result, and each names its input.</summary>
internal sealed class TdmsScale
{
    // The input of the first scale. Files have it with a sign or without.
    private const double StoredValues = -1;

    // Far above the degree of any calibration.
    private const int MaxCoefficients = 64;

    // In the order in which they apply, each with its constant term first.
    private readonly List<double[]> polynomials = [];

    /// <exception cref="NotSupportedException">A scale is of a kind that is not applied.</exception>
    public TdmsScale(TdmsObject channel)
    {
        TdmsObject[] owners = [channel, channel.Parent!, channel.Parent!.Parent!];
        var owner = Array.Find(owners, owner => Status(owner) == "scaled" || CountOf(owner) > 0);
        var scaler = channel.Stored!.Scaler;
        if (owner is not null && Status(owner) == "scaled")
            return;

        var source = owner is null ? StoredValues : CountOf(owner) - 1;
        while (source is not (StoredValues or uint.MaxValue))
        {
            Limits.Checked(polynomials.Count, Limits.Nesting, "scales of one channel");
            var prefix = $"NI_Scale[{source}]_";
            var kind = owner!.Text(prefix + "Scale_Type");
            if (kind == "" && source == scaler?.Scale)
                break;
            polynomials.Insert(0, Coefficients(owner, kind, $"{prefix}{kind}_"));
            source = owner.Number($"{prefix}{kind}_Input_Source") ?? StoredValues;
        }
        IsMissing = polynomials.Count == 0 && (Status(channel) == "unscaled" || scaler is not null);
    }

    /// <summary>Whether the values are raw, and the file does not say what they stand for.</summary>
    public bool IsMissing { get; }

    public void Apply(Span<double> values)
    {
        foreach (var coefficients in polynomials)
        {
            foreach (ref var value in values)
            {
                var sum = coefficients[^1];
                for (var power = coefficients.Length - 2; power >= 0; power--)
                    sum = sum * value + coefficients[power];
                value = sum;
            }
        }
    }

    private static string Status(TdmsObject owner) => owner.Text("NI_Scaling_Status");

    private static double CountOf(TdmsObject owner) => owner.Number("NI_Number_Of_Scales") ?? owner.ScaleCount;

    private static double[] Coefficients(TdmsObject owner, string kind, string prefix)
    {
        double Number(string name) =>
            owner.IsRevised(prefix + name)
                ? throw new NotSupportedException("a scale that changes during the recording")
                : owner.Number(prefix + name) ?? throw new NotSupportedException($"a scale that lacks {prefix}{name}");

        if (kind == "Linear")
            return [Number("Y_Intercept"), Number("Slope")];
        if (kind == "")
            throw new NotSupportedException("a scale that the file does not describe");
        if (kind != "Polynomial")
            throw new NotSupportedException($"NI's scale '{Table.Excerpt(kind)}'");

        var count = owner.Number(prefix + "Coefficients_Size")
            ?? Enumerable.Range(0, MaxCoefficients + 1).Count(k => owner.Number($"{prefix}Coefficients[{k}]") is not null);
        var terms = Math.Max(1, Limits.Checked(count, MaxCoefficients, "coefficients of a scale"));
        return [.. Enumerable.Range(0, terms).Select(power => Number($"Coefficients[{power}]"))];
    }
}
