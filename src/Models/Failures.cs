using System.Globalization;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>Gives callers exceptions that they can name, in the library's words.</summary>
internal static class Failures
{
    /// <summary>The work runs under the invariant culture, as the command does, so files never get decimal commas.</summary>
    public static T Translated<T>(Func<T> work)
    {
        var callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return work();
        }
        catch (InputException failure)
        {
            throw new ArgumentException(Messages.Reworded(failure.Message), failure);
        }
        catch (RunException failure)
        {
            var message = Messages.Reworded(failure.Message);
            throw failure.InnerException is null
                ? new InvalidOperationException(message, failure)
                : new IOException(message, failure);
        }
        catch (DllNotFoundException failure)
        {
            throw new DllNotFoundException(Messages.Reworded(failure.Message), failure);
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    public static void Translated(Action work) =>
        Translated(() =>
        {
            work();
            return true;
        });
}
