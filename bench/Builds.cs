namespace LOpInf.Bench;

/// <summary>The programs that are measured, published as users get them. Run the benchmarks from the repository.</summary>
internal static class Builds
{
    public const string FirstReleaseCommit = "1ea2e6d";

    private static readonly string Folder = Path.GetFullPath(Path.Combine("artifacts", "measured"));

    private static readonly Lazy<string> OfWorkTree = new(() =>
        Environment.GetEnvironmentVariable("LOPINF") ?? Publish(".", "current")
    );

    /// <summary>That of the work tree, or the one that LOPINF names.</summary>
    public static string Current => OfWorkTree.Value;

    /// <summary>It is built once, outside the work tree, whose settings would otherwise apply to it.</summary>
    public static string FirstRelease(string scratch)
    {
        var program = Path.Combine(Folder, FirstReleaseCommit, "lopinf");
        if (File.Exists(program))
            return program;
        var source = Path.Combine(scratch, FirstReleaseCommit);
        Child.Output("git", "clone", "--no-checkout", ".", source);
        Child.Output("git", "-C", source, "checkout", FirstReleaseCommit);
        return Publish(source, FirstReleaseCommit);
    }

    /// <summary>A .NET program that does nothing.</summary>
    public static string Empty(string scratch)
    {
        var source = Directory.CreateDirectory(Path.Combine(scratch, "empty")).FullName;
        File.WriteAllText(Path.Combine(source, "Program.cs"), "return 0;");
        File.WriteAllText(
            Path.Combine(source, "empty.csproj"),
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
            </Project>
            """
        );
        Child.Output("dotnet", "publish", source, "-o", Path.Combine(source, "out"));
        return Path.Combine(source, "out", "empty");
    }

    private static string Publish(string repository, string name)
    {
        Console.Error.WriteLine($"Publishing lopinf ({name}).");
        Child.Output("dotnet", "publish", Path.Combine(repository, "src", "Client"), "-o", Path.Combine(Folder, name));
        return Path.Combine(Folder, name, "lopinf");
    }
}
