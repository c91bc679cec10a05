using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// A joint with priors: one or more parts with memory on one stretch, which the data keeps between -1 and 1. A few unknowns give
/// the coefficients of all parts.
/// </summary>
/// <param name="Priors">Of those unknowns. The first scales the force.</param>
/// <param name="Parts">From their values to a row of the law's coefficients for each part.</param>
internal sealed record JointProfile(Law Law, Prior[] Priors, Func<double[], double[][]> Parts)
{
    public static JointProfile BoucWen(ElementSettings settings) =>
        new(Law.Of<BoucWen>(), [settings.JointStiffness, settings.BoucWenDecay, settings.BoucWenDecay], shape => [shape]);

    /// <summary>
    /// Iwan's model with Segalman's power law: the sliders that have slipped at a stretch s hold the part (s / slip)^exponent of
    /// the stiffness. The unknowns are the stiffness, and the logarithms of the slip and of the exponent.
    /// </summary>
    public static JointProfile Iwan(ElementSettings settings)
    {
        double Edge(int k) => Math.Pow((double)k / settings.Sliders, settings.SliderCrowding);

        // Each slider stands for those between two edges, with their stiffness and their force when all slip.
        double[][] Sliders(double[] shape)
        {
            var slip = Math.Exp(shape[1]);
            var exponent = Math.Exp(shape[2]);
            double Between(int k, double power) => Math.Pow(Edge(k + 1), power) - Math.Pow(Edge(k), power);
            double[] Slider(int k)
            {
                var share = Between(k, exponent);
                var meanSlip = exponent / (exponent + 1) * Between(k, exponent + 1) / share;
                return [shape[0] * share, slip * meanSlip];
            }

            return [.. Enumerable.Range(0, settings.Sliders).Select(Slider)];
        }

        return new(Law.Of<Jenkins>(), [settings.JointStiffness, settings.LogSlip, settings.LogExponent], Sliders);
    }
}
