using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>Source code in which @NAME@ stands for a model's own text, and @part.c@ for another template.</summary>
internal static partial class Template
{
    /// <summary>It makes one pass, so that a mark within a user's text is never looked at.</summary>
    public static string Fill(string name, IReadOnlyDictionary<string, string> marks)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream($"{name}.template")!);
        string Replacement(string mark) => mark.Contains('.') ? Fill(mark, marks) : marks[mark];
        return Mark().Replace(reader.ReadToEnd(), match => Replacement(match.Groups[1].Value));
    }

    [GeneratedRegex(@"@([A-Za-z_.]+)@")]
    private static partial Regex Mark();
}
