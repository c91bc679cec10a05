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
        Signals kept = Signals.All,
        RowWatcher? watcher = null
    )
    {
        var runs = new Trajectory[cases.Length];
        foreach (var alike in Enumerable.Range(0, cases.Length).GroupBy(k => settings[k]))
        {
            int[] places = [.. alike];
            RowWatcher? own = watcher is null ? null : (k, history, rows) => watcher(places[k], history, rows);
            foreach (var (k, run) in integrators[alike.Key].Run([.. places.Select(k => cases[k])], stepping, kept, own).Index())
                runs[places[k]] = run;
        }
        return runs;
    }

    public abstract Trajectory[] Run(Case[] cases, Stepping stepping, Signals kept = Signals.All, RowWatcher? watcher = null);

    public abstract Sensitivity NewSensitivity();

    public ShotInputs InputsOf(Case one, Stepping stepping) => new(one, stepping.Interval, Dynamics.InputDelay);
}

/// <summary>For any model, by the steps that the delivered model takes.</summary>
internal sealed class NewmarkIntegrator : Integrator
{
    private readonly CompiledSystem system;

    public NewmarkIntegrator(Ansatz ansatz) : base(ansatz) => system = new CompiledSystem(Dynamics);

    public override Trajectory[] Run(Case[] cases, Stepping stepping, Signals kept = Signals.All, RowWatcher? watcher = null) =>
        Newmark.Integrate(system, cases, stepping, kept, watcher);

    public override Sensitivity NewSensitivity() => new NewmarkSensitivity(Ansatz, system);
}
