using System.Diagnostics;

namespace LOpInf.Bench;

/// <summary>The whole process of a published `lopinf predict`, beside an empty .NET program. Run it from the repository.</summary>
internal static class StartBenchmark
{
    private const int Repeats = 21;

    public static void Run(string folder)
    {
        string In(string name) => Path.Combine(folder, name);
        File.WriteAllText(
            In("empty.csproj"),
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
            </Project>
            """
        );
        File.WriteAllText(In("Program.cs"), "return 0;");
        Child.Output("dotnet", "publish", In("empty.csproj"), "-o", In("empty"));
        Child.Output("dotnet", "publish", "src/Client", "-c", "Release", "-o", In("tool"));
        Child.Output(In("tool/lopinf"), "fit", "examples/strip-12N.csv", "--out", In("strip"));

        static double Milliseconds(string program, params object[] arguments)
        {
            var clock = Stopwatch.StartNew();
            Child.Output(program, arguments);
            return clock.Elapsed.TotalMilliseconds;
        }

        var times = Enumerable
            .Range(0, Repeats)
            .Select(_ =>
                (
                    Empty: Milliseconds(In("empty/empty")),
                    Predict: Milliseconds(
                        In("tool/lopinf"),
                        "predict",
                        In("strip"),
                        "--start",
                        "examples/strip-8N.csv",
                        "--duration",
                        0.2,
                        "--out",
                        In("p.csv")
                    )
                )
            )
            .ToArray();
        var (empty, predict) = (
            times.Select(time => time.Empty).Order().ElementAt(Repeats / 2),
            times.Select(time => time.Predict).Order().ElementAt(Repeats / 2)
        );
        Console.WriteLine($"medians: empty program {empty:F0} ms, predict {predict:F0} ms, {predict / empty:F1} times");
    }
}
