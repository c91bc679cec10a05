using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace LOpInf.Client;

/// <summary>
/// Runs a command in the native build that a published program has beside it. Compiling at run time would take longer than most
/// of these commands do. Nothing here may load much code, since all of it adds to their time.
/// </summary>
internal static unsafe class NativeCommands
{
    public const string EntryPoint = "lopinf_run";

    /// <summary>With "off" the native build is never used, and with "only" it is an error not to use it.</summary>
    public const string Variable = "LOPINF_NATIVE";

    /// <summary>The command's status, or a negative number where it is <see cref="HandedBack"/>.</summary>
    public static int Run(string[] arguments)
    {
        var library = Environment.GetEnvironmentVariable(Variable) == "off" ? 0 : Load();
        if (library == 0 || IsAddressSpaceLimited())
            return HandedBack(notes: 0);

        // No word of a command line can hold a null character.
        var words = string.Join('\0', arguments);
        var run = (delegate* unmanaged<char*, int, int>)NativeLibrary.GetExport(library, EntryPoint);
        fixed (char* first = words)
            return run(first, words.Length);
    }

    /// <summary>The answer where a command is not for the native build. That may have printed some notes already.</summary>
    public static int HandedBack(int notes) => ~notes;

    public static int NotesIn(int handedBack) => ~handedBack;

    /// <summary>
    /// Under <c>ulimit -v</c> the usual runtime has reserved most of the addresses, and a second one would abort the process.
    /// </summary>
    private static bool IsAddressSpaceLimited()
    {
        // RLIMIT_AS and RLIM_INFINITY of Linux, the only system with a native build.
        const int addressSpace = 9;
        const ulong unlimited = ulong.MaxValue;

        var getrlimit = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "getrlimit");
        var softAndHard = stackalloc ulong[2];
        var status = ((delegate* unmanaged<int, ulong*, int>)getrlimit)(addressSpace, softAndHard);
        return status != 0 || softAndHard[0] != unlimited;
    }

    /// <summary>The library is named for the instructions that it needs, which this processor may lack.</summary>
    private static nint Load()
    {
        var folder = AppContext.BaseDirectory;
        if (Avx512F.IsSupported && NativeLibrary.TryLoad(folder + "lopinf-x86-64-v4.so", out var widest))
            return widest;
        return Avx2.IsSupported && NativeLibrary.TryLoad(folder + "lopinf-x86-64-v3.so", out var usual) ? usual : 0;
    }
}
