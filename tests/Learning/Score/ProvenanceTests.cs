using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using LOpInf.Learning;

namespace LOpInf.Tests;

public class ProvenanceTests
{
    private static readonly double[] Times = Make.Times(200, 0.1);
    private static readonly FitOptions Linear = new() { Method = "lopinf", Rank = 1 };

    [Fact]
    public void A_model_names_its_program_its_options_and_the_hash_of_each_record()
    {
        var provenance = Fitter.Fit([Decay(1), Decay(2)], Linear).Model.Provenance;
        Assert.StartsWith(typeof(Fitter).Assembly.GetName().Version!.ToString(3), provenance.Version);

        var options = JsonNode.Parse(provenance.Options)!;
        Assert.Equal((1, "lopinf"), ((int)options["rank"]!, (string)options["method"]!));
        Assert.Null(options["neural"]);

        double[] numbers = [.. Times, .. Times.SelectMany(t => Sample(2, t))];
        var expected = Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())));
        Assert.Equal(new RecordDigest(200, expected), provenance.Records[1]);
        Assert.NotEqual(provenance.Records[0], provenance.Records[1]);
    }

    [Fact]
    public void Neither_the_name_of_the_file_nor_the_threads_are_part_of_it() =>
        Assert.Equal(
            Fitter.Fit([Decay(1)], Linear with { Threads = 1 }).Model.Provenance,
            Fitter.Fit([Decay(1).Named("elsewhere.csv")], Linear with { Threads = 2 }).Model.Provenance
        );

    private static double[] Sample(double size, double t) =>
        [.. new[] { 1, -0.5 }.Select(shape => shape * size * Math.Exp(-0.02 * t) * Math.Cos(t))];

    private static Record Decay(double size) => Make.RecordOf(Times, t => Sample(size, t));
}
