using System.Net;
using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;

namespace LOpInf.Client;

/// <summary>One HTML file that works offline. Every string that it is given stays text.</summary>
internal sealed class Page(string title)
{
    private readonly StringBuilder body = new();
    private readonly List<Chart> charts = [];
    private readonly List<string> scripts = ["charts.js"];

    public IReadOnlyList<Chart> AllCharts => charts;

    public Page Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public Page Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    public Page Code(IEnumerable<string> lines) => Add($"<pre>{Escape(string.Join('\n', lines))}</pre>");

    public Page Banner(bool good, string lead, string text) =>
        Add($"<p class=\"banner {(good ? "good" : "poor")}\"><strong>{Escape(lead)}</strong> {Escape(text)}</p>");

    public Page Figures(IEnumerable<(string Name, string Value)> figures) =>
        Add($"<dl>{string.Concat(figures.Select(f => $"<div><dt>{Escape(f.Name)}</dt><dd>{Escape(f.Value)}</dd></div>"))}</dl>");

    public Page List(IEnumerable<string> items) => Add($"<ul>{Cells("li", items)}</ul>");

    /// <summary>The first row is the header.</summary>
    public Page Table(IEnumerable<string[]> rows, bool words = false) =>
        Add(
            $"<div class=\"table\"><table{(words ? " class=\"words\"" : "")}>{string.Concat(rows.Select((row, k) => $"<tr>{Cells(k == 0 ? "th" : "td", row)}</tr>"))}</table></div>"
        );

    /// <summary>Those without a point are left out.</summary>
    public Page Charts(IEnumerable<Chart> more)
    {
        foreach (var chart in more.Where(chart => !chart.IsEmpty))
        {
            charts.Add(chart);
            Add(
                $"<figure{(chart.Half ? " class=\"half\"" : "")}><figcaption>{Escape(chart.Title)}</figcaption>{Data(chart.ToJson())}</figure>"
            );
        }
        return this;
    }

    /// <summary>A heading over charts, unless none has a point.</summary>
    public Page Section(string heading, IEnumerable<Chart> more) =>
        more.Where(chart => !chart.IsEmpty).ToArray() is [_, ..] some ? Heading(heading).Charts(some) : this;

    /// <summary>The aggregates of a sweep's rows. Without rows, it is the dashboard, which asks its server for them.</summary>
    public Page App(JsonNode? rows)
    {
        scripts.AddRange(["elements.js", "rows.js", "plots.js", "aggregates.js", "dashboard.js"]);
        return Add(Data(rows));
    }

    public void Write(Stream stream)
    {
        var (own, plotly) = (typeof(Page).Assembly, typeof(Plotly.NET.GenericChart).Assembly);
        using var writer = new StreamWriter(stream, leaveOpen: true);
        writer.Write(
            $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>{Resource(own, "report.css")}</style>
            <main>
            <h1>{Escape(title)}</h1>
            {body}</main>
            <script>{Resource(plotly, ".min.js.LICENSE.txt")}{Resource(plotly, ".min.js")}</script>
            {string.Concat(scripts.Select(script => $"<script>{Resource(own, script)}</script>"))}
            </html>

            """
        );
    }

    private static string Resource(Assembly assembly, string ending)
    {
        var name = assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    // The default JSON encoder escapes angle brackets, so no text can close the script element.
    private static string Data(JsonNode? data) => $"<script type=\"application/json\">{data?.ToJsonString() ?? "null"}</script>";

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Cells(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<{tag}>{Escape(text)}</{tag}>"));

    private Page Add(string html)
    {
        body.AppendLine(html);
        return this;
    }
}
