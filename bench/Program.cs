using LOpInf.Bench;

var folder = Directory.CreateTempSubdirectory("lopinf-bench-").FullName;
try
{
    switch (args)
    {
        case ["fit", .. var rest]: FitBenchmark.Run(folder, rest is [var epochs] ? int.Parse(epochs) : 200); break;
        case [Child.Verb, .. var rest]: return Child.Serve(rest);
        default:
            Console.Error.WriteLine("usage: dotnet run -c Release --project bench -- fit [EPOCHS]");
            return 2;
    }
    return 0;
}
finally
{
    Directory.Delete(folder, recursive: true);
}
