using System.Text.RegularExpressions;
using System.Xml.Linq;
using System.Xml.XPath;

namespace LOpInf.Formats;

/// <summary>Follows the ways in which one XDMF element stands for others: XInclude, and the attribute Reference.</summary>
internal sealed partial class XdmfLinks
{
    // A series names its mesh once for each time. Includes of includes could multiply the elements without end.
    private const int MaxVisitsPerElement = 200;

    private readonly Dictionary<string, XElement> documents = [];
    private readonly Dictionary<(XElement Root, string Pointer), XElement[]> targets = [];
    private long visitsLeft;

    public XdmfLinks(string path, byte[] bytes) => Root = Added(path, bytes);

    public XElement Root { get; }

    /// <summary>A file that an element names, which is looked for beside the element's own.</summary>
    public static LinkedFile FileNamed(string name, XElement by) => LinkedFile.Named(name, by.Document!.Annotation<string>()!);

    public XElement[] Children(XElement parent, string name) =>
        [.. parent.Elements().SelectMany(child => Resolved(child, name, 0))];

    public XElement Only(XElement parent, string name) =>
        Children(parent, name) is [var only]
            ? only
            : throw new InvalidDataException($"a {parent.Name} does not have exactly one {name}");

    private static XElement[] Select(XElement root, string pointer)
    {
        if (ChildSequence().Match(pointer) is { Success: true } sequence)
            pointer = string.Concat(sequence.Groups["place"].Captures.Select(place => $"/*[{place}]"));
        if (!SimplePath().IsMatch(pointer))
        {
            throw new UnsupportedException(
                $"its link '{Table.Excerpt(pointer, 100)}' is not a plain path. Put the elements that it means in its place."
            );
        }
        return FileFormats.ThroughLibrary(() => root.Document!.XPathSelectElements(pointer).ToArray()) is [_, ..] found
            ? found
            : throw new InvalidDataException($"its link '{Table.Excerpt(pointer, 100)}' leads nowhere");
    }

    private XElement Added(string path, byte[] bytes)
    {
        var root = MeshXml.Load(bytes);
        root.Document!.AddAnnotation(path);
        visitsLeft += MaxVisitsPerElement * root.DescendantsAndSelf().LongCount();
        return documents[Path.GetFullPath(path)] = root;
    }

    /// <summary>The elements of a name that one stands for.</summary>
    private IEnumerable<XElement> Resolved(XElement element, string name, int depth)
    {
        if (depth > Limits.Nesting || --visitsLeft < 0)
            throw new InvalidDataException("its links lead in a circle, or repeat it too often");
        if (element.Name == "include")
            return Included(element).SelectMany(target => Resolved(target, name, depth + 1));
        if (element.Name != name)
            return [];
        if (element.Value("Reference") is not [_, ..] reference)
            return [element];
        var pointer = reference == "XML" ? element.OwnText().Trim() : reference;
        return Resolved(Targets(element.Document!.Root!, pointer)[0], name, depth + 1);
    }

    private XElement[] Included(XElement include)
    {
        var root = include.Value("href") is "" ? include.Document!.Root! : DocumentAt(FileNamed(include.Value("href"), include));
        var pointer = include.Value("xpointer");
        if (pointer.StartsWith("xpointer(", StringComparison.Ordinal) && pointer.EndsWith(')'))
            pointer = pointer["xpointer(".Length..^1].Trim();
        return pointer == "" ? [root] : Targets(root, pointer);
    }

    private XElement DocumentAt(LinkedFile file)
    {
        if (documents.TryGetValue(Path.GetFullPath(file.Path), out var known))
            return known;
        var bytes = file.ReadAll();
        return file.Blamed(() => Added(file.Path, bytes));
    }

    private XElement[] Targets(XElement root, string pointer)
    {
        if (!targets.TryGetValue((root, pointer), out var found))
            targets[(root, pointer)] = found = Select(root, pointer);
        return found;
    }

    [GeneratedRegex(@"^element\((/(?<place>[0-9]{1,9})){1,32}\)$")]
    private static partial Regex ChildSequence();

    // Steps to children, chosen by place, attribute or name. A general XPath can take any time to evaluate.
    [GeneratedRegex(
        """^/?(/(\w+|\*)(\[ *([0-9]+|@\w+ *= *('[^']*'|"[^"]*")|self::\w+( +or +self::\w+){0,8}) *\]){0,4}){1,32}$""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex SimplePath();
}
