using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace LOpInf.Tests;

public class ReportTests : Scratch
{
    [Fact]
    public void Analyze_writes_its_curves_and_figures_and_a_name_stays_text_in_all_of_them()
    {
        var decay = Make.RecordOf(Make.Times(2000, 0.01), t => [Math.Exp(-0.1 * t) * Math.Cos(10 * t)]);
        Succeed(
            "analyze",
            Save("in.csv", new Record("", [new("=../<b>", "mm")], decay.Times, decay.Values)),
            "--out",
            In("out"),
            "--figures",
            In("figures")
        );
        var rows = Sweeping.Table(In("out/backbone.csv"));
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
            Assert.Equal(("'=../<b> [mm]", 0.01), (row["channel"], Math.Round(double.Parse(row["damping_ratio"]), 3)))
        );
        Assert.Equal(7 * 3, Directory.GetFiles(In("figures")).Length);
        Assert.Contains("=../<b>", XDocument.Load(Directory.GetFiles(In("figures"), "01-*.svg").Single()).Root!.Value);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(Directory.GetFiles(In("figures"), "01-*.png").Single())[1..4]);
    }

    [Fact]
    public void The_report_of_long_records_stays_under_ten_megabytes_and_marks_the_test_part()
    {
        var record = Make.RecordOf(Make.Times(60_000, 0.01), t =>
            [.. Enumerable.Range(1, 3).Select(k => Math.Exp(-0.002 * t) * Math.Sin((3 + Math.Sqrt(k)) * k * t))]
        );
        var path = Save("long.npy", record);
        Succeed("fit", path, path, path, path, path, "--method", "lopinf", "--until", 400, "--out", Folder);
        Assert.InRange(new FileInfo(In("report.html")).Length, 1e6, 1e7);
        Assert.Contains("\"caption\":\"test\"", File.ReadAllText(In("report.html")));
    }

    [Fact]
    public void A_reproduction_says_that_it_was_quick_and_which_claims_fail()
    {
        var summary = JsonNode.Parse(Succeed("reproduce", "rod", "--epochs", 1, "--out", Folder, "--json"))!;
        Assert.Contains("quick run", (string)summary["training"]!);
        Assert.False((bool)summary["claims"]![1]!["reproduces"]!);

        // The reference figures of the intrusive model at rank 6 are 1.3e-2 and 3.2e-2.
        Assert.Matches("^1.3e-2 / 3.[1-3]e-2$", (string)summary["table"]![1]![3]!);
    }
}
