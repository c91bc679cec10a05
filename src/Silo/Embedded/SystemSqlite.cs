using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace LOpInf.Silo;

/// <summary>
/// The SQLite that comes with the program needs glibc 2.34, and the rest only 2.27. An older Linux takes its own, so the
/// store's SQL must be that of SQLite 3.22, with JSON.
/// </summary>
internal static class SystemSqlite
{
    /// <summary>The runtime asks for a substitute only after its own search has failed.</summary>
    public static void AllowAsSubstitute() =>
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) =>
            name == "e_sqlite3" && NativeLibrary.TryLoad("libsqlite3.so.0", out var library) ? library : 0;
}
