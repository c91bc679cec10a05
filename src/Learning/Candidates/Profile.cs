using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The force of a ridge at the stretch s, which the data keeps between -1 and 1.</summary>
/// <param name="priors">Of the unknowns of its shape. The first is a coefficient.</param>
internal abstract class Profile(params Prior[] priors)
{
    public Prior[] Priors => priors;

    public Prior Coefficient => priors[0];

    /// <inheritdoc cref="ParameterBlock.MaxRadiansPerStep"/>
    public double MaxRadiansPerStep { get; init; } = double.PositiveInfinity;

    /// <summary>Returns the force and its slope, and writes its derivatives by the shape's unknowns.</summary>
    public abstract (double Force, double Slope) At(double s, ReadOnlySpan<double> shape, Span<double> derivatives);

    /// <summary>The term whose force is unit times the profile, along each direction.</summary>
    public abstract Term ToTerm(Variable actsOn, double unit, double[][] directions, double[][] shapes);
}

/// <summary>A sum of whole powers of s, from the second up.</summary>
internal sealed class PolynomialProfile(Prior coefficient, params int[] powers) : Profile([.. powers.Select(_ => coefficient)])
{
    public override (double Force, double Slope) At(double s, ReadOnlySpan<double> shape, Span<double> derivatives)
    {
        double force = 0,
            slope = 0;
        for (var k = 0; k < powers.Length; k++)
        {
            var lower = s;
            for (var p = 2; p < powers[k]; p++)
                lower *= s;
            derivatives[k] = lower * s;
            (force, slope) = (force + shape[k] * lower * s, slope + shape[k] * powers[k] * lower);
        }
        return (force, slope);
    }

    public override Term ToTerm(Variable actsOn, double unit, double[][] directions, double[][] shapes) =>
        new Ridge(
            actsOn,
            directions[0].Length,
            [.. directions.SelectMany(w => w)],
            [
                .. shapes.SelectMany(shape =>
                    Enumerable
                        .Range(2, powers.Max() - 1)
                        .Select(p => Array.IndexOf(powers, p) is >= 0 and var k ? unit * shape[k] : 0)
                ),
            ]
        );
}

/// <summary>c |s|^p sign s, rounded off near zero. Its unknowns are c, p and the logarithm of the rounding.</summary>
internal sealed class PowerProfile(Prior coefficient, Prior exponent, Prior rounding) : Profile(coefficient, exponent, rounding)
{
    public override (double Force, double Slope) At(double s, ReadOnlySpan<double> shape, Span<double> derivatives)
    {
        var (exponent, rounding) = (shape[1], Math.Exp(2 * shape[2]));
        var (square, logarithm) = (s * s + rounding, Math.Log(s * s + rounding) / 2);
        var factor = Math.Exp((exponent - 1) * logarithm);
        var force = shape[0] * s * factor;
        (derivatives[0], derivatives[1], derivatives[2]) = (
            s * factor,
            force * logarithm,
            force * (exponent - 1) * rounding / square
        );
        return (force, shape[0] * factor * (1 + (exponent - 1) * s * s / square));
    }

    public override Term ToTerm(Variable actsOn, double unit, double[][] directions, double[][] shapes) =>
        new PowerLaw(
            actsOn,
            directions[0].Length,
            [.. directions.SelectMany(w => w)],
            [.. shapes.Select(shape => unit * shape[0])],
            [.. shapes.Select(shape => shape[1])],
            [.. shapes.Select(shape => Math.Exp(shape[2]))]
        );
}

/// <summary>A Swish unit of the paper's networks, swish(g (s - b)) c / g. Its unknowns are c, b and the logarithm of g.</summary>
internal sealed class SwishProfile(Prior coefficient, Prior bend, Prior logGain) : Profile(coefficient, bend, logGain)
{
    public override (double Force, double Slope) At(double s, ReadOnlySpan<double> shape, Span<double> derivatives)
    {
        static (double First, double Second) SwishSlopes(double z)
        {
            var gate = 1 / (1 + Math.Exp(-z));
            return (gate * (1 + z * (1 - gate)), gate * (1 - gate) * (2 + z * (1 - 2 * gate)));
        }

        var gain = Math.Exp(shape[2]);
        double z = gain * (s - shape[1]),
            z0 = -gain * shape[1];
        var (here, origin) = (SwishSlopes(z), SwishSlopes(z0));
        derivatives[0] = here.First - origin.First;
        derivatives[1] = -shape[0] * gain * (here.Second - origin.Second);
        derivatives[2] = shape[0] * (z * here.Second - z0 * origin.Second);
        return (shape[0] * derivatives[0], shape[0] * gain * here.Second);
    }

    public override Term ToTerm(Variable actsOn, double unit, double[][] directions, double[][] shapes)
    {
        double[] gains = [.. shapes.Select(shape => Math.Exp(shape[2]))];
        var layer = new Layer(
            [.. directions.SelectMany((w, j) => w.Select(entry => gains[j] * entry))],
            [.. shapes.Select((shape, j) => -gains[j] * shape[1])]
        );
        return new Network(actsOn, directions[0].Length, [layer], [.. shapes.Select((shape, j) => unit * shape[0] / gains[j])]);
    }
}
