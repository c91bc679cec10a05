namespace LOpInf.Tests;

/// <summary>
/// A fault of operation, staged with real processes. Drills wait out real timeouts, so a plain `dotnet test` leaves them
/// out: `dotnet test --filter Category=Drill` runs them, and so does .ci/run.
/// </summary>
[Trait("Category", "Drill")]
public abstract class Drill : Sweeping
{
    protected const string Trained = "The training";

    protected string[] Attempts => [.. Table(In("out/runs.csv")).Select(run => run["attempts"])];

    /// <summary>A command line that runs the program after a shell command, in a mount namespace of its own.</summary>
    protected static object[] AfterMounting(string mount)
    {
        SkipUnlessMountsWork();
        return ["unshare", "-rm", "sh", "-ec", $"{mount}; exec \"$@\"", "sh", Running.Executable];
    }
}
