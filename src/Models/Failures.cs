using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>Gives callers exceptions that they can name.</summary>
internal static class Failures
{
    public static T Translated<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException failure)
        {
            throw new ArgumentException(failure.Message, failure);
        }
        catch (RunException failure)
        {
            throw failure.InnerException is null
                ? new InvalidOperationException(failure.Message, failure)
                : new IOException(failure.Message, failure);
        }
    }

    public static void Translated(Action work) =>
        Translated(() =>
        {
            work();
            return true;
        });
}
