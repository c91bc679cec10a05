using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using csFastFloat;

namespace LOpInf.Formats;

/// <summary>The XML of VTK and XDMF files.</summary>
internal static class MeshXml
{
    private const string Blanks = " \t\r\n";

    // Neither format defines nearly so many, and each is looked for among those before it.
    private const int MaxAttributes = 100;

    // XDMF files name a DTD that they do not need. It is skipped, so nothing is fetched and no entity is defined.
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };

    public static bool HasRoot(ReadOnlySpan<byte> head, ReadOnlySpan<byte> opening) =>
        head.TrimStart(" \t\r\n"u8).StartsWith("<"u8) && head.IndexOf(opening) >= 0;

    /// <summary>The root, with its elements and text. Names lose their namespaces, on which writers differ.</summary>
    public static XElement Load(byte[] bytes)
    {
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(bytes), Settings);
            return Load(reader);
        }
        catch (XmlException failure)
        {
            throw bytes.AsSpan().IndexOf("<!ENTITY"u8) >= 0
                ? new UnsupportedException("it uses XML entities, which are not read. Expand them, as xmllint --noent does.")
                : new InvalidDataException($"its XML is truncated or damaged in line {failure.LineNumber}");
        }
    }

    /// <summary>Empty where the attribute is missing.</summary>
    public static string Value(this XElement element, string attribute) => element.Attribute(attribute)?.Value.Trim() ?? "";

    /// <summary>One of XDMF's keywords, in capitals. Its versions name some attributes differently.</summary>
    public static string Word(this XElement element, string attribute, string? otherName = null) =>
        element.Value(otherName is null || element.Attribute(attribute) is not null ? attribute : otherName).ToUpperInvariant();

    /// <summary>Without the text of the elements within it.</summary>
    public static string OwnText(this XElement element) =>
        string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value));

    /// <summary>An attribute that is a count or an offset.</summary>
    public static int Count(this XElement element, string attribute, int? usual = null) =>
        element.Value(attribute) is "" && usual is not null ? usual.Value
        : long.TryParse(element.Value(attribute), out var count) ? Limits.Checked(count, Limits.Bytes, $"as {attribute}")
        : throw new InvalidDataException($"the {attribute} of a {element.Name} is missing, or is no whole number");

    /// <summary>An attribute that is a real number.</summary>
    public static double Number(this XElement element, string attribute) =>
        Numbers(element.Value(attribute)) is [var number]
            ? number
            : throw new InvalidDataException($"the {attribute} of a {element.Name} is not one number");

    /// <summary>Numbers with blanks between them.</summary>
    public static double[] Numbers(ReadOnlySpan<char> text)
    {
        List<double> numbers = [];
        for (text = text.TrimStart(Blanks); !text.IsEmpty; text = text.TrimStart(Blanks))
        {
            var word = text.IndexOfAny(Blanks) is >= 0 and var end ? text[..end] : text;
            numbers.Add(Parsed(word));
            text = text[word.Length..];
        }
        return [.. numbers];
    }

    private static double Parsed(ReadOnlySpan<char> word)
    {
        var isPlain = char.IsAsciiDigit(word[^1]) && Ascii.IsValid(word);
        if (isPlain && FastDoubleParser.TryParseDouble(word, out var used, out var number) && used == word.Length)
            return number;
        return word.TrimStart("+-").ToString().ToLowerInvariant() switch
        {
            "nan" => double.NaN,
            "inf" or "infinity" => double.PositiveInfinity,
            _ when double.TryParse(word, NumberStyles.Float, null, out number) => number,
            _ => throw new InvalidDataException($"'{Table.Excerpt(word.ToString())}' is not a number"),
        };
    }

    private static XElement Load(XmlReader reader)
    {
        var document = new XDocument();
        XContainer open = document;
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                Limits.Checked(reader.Depth, Limits.Nesting, "levels of nesting");
                var element = ElementAt(reader);
                open.Add(element);
                open = reader.IsEmptyElement ? open : element;
            }
            else if (reader.NodeType == XmlNodeType.EndElement)
            {
                open = open.Parent ?? (XContainer)document;
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                open.Add(new XText(reader.Value));
            }
        }
        return document.Root!;
    }

    private static XElement ElementAt(XmlReader reader)
    {
        Limits.Checked(reader.AttributeCount, MaxAttributes, "attributes of an element");
        var element = new XElement(reader.LocalName);
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI == "")
                element.SetAttributeValue(reader.LocalName, reader.Value);
        }
        reader.MoveToElement();
        return element;
    }
}
