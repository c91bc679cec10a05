using System.Text;

namespace LOpInf.Client;

/// <summary>A console on Windows reads bytes in a local code page, which spoils µ and ². Files and pipes get UTF-8.</summary>
internal static class WindowsConsole
{
    public static Stream OpenOutput() => TakingUtf8(Console.OpenStandardOutput, Console.IsOutputRedirected);

    public static Stream OpenErrors() => TakingUtf8(Console.OpenStandardError, Console.IsErrorRedirected);

    private static Stream TakingUtf8(Func<Stream> open, bool isRedirected)
    {
        if (isRedirected)
            return open();

        // Unlike any other encoding, UTF-16 leaves the console's code page as the shell expects it.
        Console.OutputEncoding = Encoding.Unicode;
        return Encoding.CreateTranscodingStream(open(), Encoding.Unicode, Encoding.UTF8);
    }
}
