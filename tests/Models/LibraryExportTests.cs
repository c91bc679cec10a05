using System.Globalization;

namespace LOpInf.Tests;

public class LibraryExportTests : LibraryScratch
{
    [Theory]
    [InlineData(ExportFormat.Python, "python")]
    [InlineData(ExportFormat.Matlab, "matlab")]
    [InlineData(ExportFormat.C, "c")]
    [InlineData(ExportFormat.Fmu, "fmu")]
    public void An_export_is_the_command_s_even_where_numbers_have_decimal_commas(ExportFormat format, string word)
    {
        var model = Loaded(Heated.Model());
        object[] options = ["--channels", "q2", "--mass", 2, "--parameter", "temperature=30.5"];
        Succeed(["export", ModelPath, "--to", word, "--out", In("command"), .. options]);

        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        ExportSettings settings = new()
        {
            Channels = ["q2"],
            Scale = ForceScaling.FromMass(2),
            Parameters = new Dictionary<string, double> { ["temperature"] = 30.5 },
        };
        var paths = model.Export(format, In("library"), settings);
        Assert.Same(commas, CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        Assert.Equal(Directory.GetFiles(In("command")).Length, paths.Count);
        foreach (var path in paths)
            Assert.Equal(File.ReadAllBytes(In($"command/{Path.GetFileName(path)}")), File.ReadAllBytes(path));
    }

    [Fact]
    public void Bad_settings_are_refused_in_the_library_s_words_and_nothing_is_written()
    {
        var model = Loaded(Shaker.ModelOf(Shaker.Displacements));
        string Refusal(ExportFormat format, ExportSettings settings) =>
            Assert.ThrowsAny<ArgumentException>(() => model.Export(format, In("code"), settings)).Message;

        Assert.Contains("Give ExportSettings.Channels numbers", Refusal(ExportFormat.C, new() { Channels = ["nowhere"] }));
        Assert.Contains("Leave out the ForceScaling", Refusal(ExportFormat.C, new() { Scale = ForceScaling.FromMass(1) }));
        Assert.Contains("Python, Matlab, C, Fmu", Refusal((ExportFormat)9, new()));
        Assert.False(Path.Exists(In("code")));
    }
}
