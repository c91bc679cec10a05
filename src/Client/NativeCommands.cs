using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace LOpInf.Client;

/// <summary>
/// Runs a command in the native build that a published program has beside it. Compiling at run time would take longer than most
/// of these commands do. Nothing here may load much code, since all of it adds to their time.
/// </summary>
internal static unsafe class NativeCommands
{
    /// <summary>What the native build answers in place of a status, where the command is not for it.</summary>
    public const int HandedBack = -1;

    public const string EntryPoint = "lopinf_run";

    /// <summary>With "off" the native build is never used, and with "only" it is an error not to use it.</summary>
    public const string Variable = "LOPINF_NATIVE";

    /// <summary>The command's status, or <see cref="HandedBack"/>.</summary>
    public static int Run(string[] arguments)
    {
        if (Environment.GetEnvironmentVariable(Variable) == "off" || Load() is not { } library)
            return HandedBack;

        // No word of a command line can hold a null character.
        var words = string.Join('\0', arguments);
        var run = (delegate* unmanaged<char*, int, int>)NativeLibrary.GetExport(library, EntryPoint);
        fixed (char* first = words)
            return run(first, words.Length);
    }

    /// <summary>The library is named for the instructions that it needs, which this processor may lack.</summary>
    private static nint? Load() =>
        (Avx512F.IsSupported ? Load("x86-64-v4") : null) ?? (Avx2.IsSupported ? Load("x86-64-v3") : null);

    private static nint? Load(string instructions) =>
        NativeLibrary.TryLoad($"{AppContext.BaseDirectory}lopinf-{instructions}.so", out var library) ? library : null;
}
