using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>What a newton does to a model of free motion, which its records cannot reveal. It never changes.</summary>
public sealed class ForceScaling
{
    private readonly Func<Model, SineExcitation, ForceScale> resolve;

    private ForceScaling(Func<Model, SineExcitation, ForceScale> resolve) => this.resolve = resolve;

    /// <summary>
    /// From the structure's mass, which the measured points share equally. This is rough unless they cover it evenly.
    /// </summary>
    /// <param name="mass">In kg. Channels without a known unit are taken as metres.</param>
    /// <exception cref="ArgumentException">It is not a finite number above zero.</exception>
    public static ForceScaling FromMass(double mass)
    {
        RequirePositive(mass, nameof(mass));
        return new((model, _) => Calibration.ofMass(model, mass));
    }

    /// <summary>From one measured point of the steady response to a sine force, which is best taken away from the peak.</summary>
    /// <param name="frequency">In Hz.</param>
    /// <param name="amplitude">Of the observed channel, in its unit.</param>
    /// <param name="force">Its amplitude, in N.</param>
    /// <param name="excitation">
    /// How the point was measured. Null takes that of the response which is asked for, and elsewhere the defaults.
    /// </param>
    /// <exception cref="ArgumentException">A number is not finite and above zero.</exception>
    public static ForceScaling FromPoint(double frequency, double amplitude, double force, SineExcitation? excitation = null)
    {
        RequirePositive(frequency, nameof(frequency));
        RequirePositive(amplitude, nameof(amplitude));
        RequirePositive(force, nameof(force));
        return new((model, usual) => Calibration.ofPoint((excitation ?? usual).Of(model), frequency, amplitude, force));
    }

    /// <param name="model">With its parameters set.</param>
    /// <param name="usual">For a point that has no excitation of its own.</param>
    internal ForceScale For(Model model, SineExcitation? usual = null) =>
        model.Inputs is []
            ? resolve(model, usual ?? new())
            : throw new InputException(
                "The model learned the scale of its inputs from its records, and only a model of free motion needs one. "
                    + "Leave out the ForceScaling."
            );

    private static void RequirePositive(double value, string name)
    {
        if (!Magnitudes.isPositive(value))
            throw new ArgumentException($"The {name} is {value}, but must be {Magnitudes.positiveRule()}.", name);
    }
}
