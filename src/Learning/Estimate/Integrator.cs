using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Simulates one candidate, and follows its derivatives.</summary>
internal abstract class Integrator(Ansatz ansatz)
{
    public Dynamics Dynamics { get; } = ansatz.ToDynamics();

    protected Ansatz Ansatz => ansatz;

    public static Integrator Of(Ansatz ansatz) =>
        ansatz.IsUncoupled ? new ExactIntegrator(ansatz) : new NewmarkIntegrator(ansatz);

    /// <summary>Each case by the integrator of its setting of the parameters.</summary>
    public static Trajectory[] RunEach(
        Integrator[] integrators,
        int[] settings,
        Case[] cases,
        Stepping stepping,
        Signals kept = Signals.All
    )
    {
        var runs = new Trajectory[cases.Length];
        foreach (var alike in Enumerable.Range(0, cases.Length).GroupBy(k => settings[k]))
            foreach (var (k, run) in alike.Zip(integrators[alike.Key].Run([.. alike.Select(k => cases[k])], stepping, kept)))
                runs[k] = run;
        return runs;
    }

    public abstract Trajectory[] Run(Case[] cases, Stepping stepping, Signals kept = Signals.All);

    public abstract Sensitivity NewSensitivity();

    public ShotInputs InputsOf(Case one, Stepping stepping) => new(one, stepping.Interval, Dynamics.InputDelay);
}

/// <summary>For any model, by the steps that the delivered model takes.</summary>
internal sealed class NewmarkIntegrator : Integrator
{
    private readonly CompiledSystem system;

    public NewmarkIntegrator(Ansatz ansatz) : base(ansatz) => system = new CompiledSystem(Dynamics);

    public override Trajectory[] Run(Case[] cases, Stepping stepping, Signals kept = Signals.All) =>
        Newmark.Integrate(system, cases, stepping, kept);

    public override Sensitivity NewSensitivity() => new NewmarkSensitivity(Ansatz, system);
}
