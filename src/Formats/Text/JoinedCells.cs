using System.Text;
using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>Parts cells that have no separator between them. Other lines stay as they are.</summary>
internal static partial class JoinedCells
{
    private const string Arrow = " -> ";

    // Some dozens of numbers, of which one will be negative.
    private const int SampledLength = 500;

    public static Lines Parted(Lines lines)
    {
        // A serial monitor puts the time of day and an arrow before each line, which has the device's own separator.
        var middle = lines[lines.Count / 2];
        var arrow = middle.IndexOf(Encoding.ASCII.GetBytes(Arrow));
        if (arrow > 0 && Timestamps.Is(middle[..arrow]))
        {
            var separator = ";\t,".FirstOrDefault(Lines.Decode(middle[arrow..]).Contains, ' ');
            return LinesOf(Lines.Decode(lines.Content).Replace(Arrow, $"{separator}"));
        }

        // In fields of a fixed width, a minus sign may touch the number before it.
        string Opening(int line) => Lines.Decode(lines[line][..Math.Min(lines[line].Length, SampledLength)]);
        var touches = RowShape.Sample(lines).Any(line => TouchingMinus().IsMatch(Opening(line)));
        return touches ? LinesOf(TouchingMinus().Replace(Lines.Decode(lines.Content), " -")) : lines;
    }

    private static Lines LinesOf(string text) => new(Encoding.UTF8.GetBytes(text));

    [GeneratedRegex(@"-(?<=\.[0-9]+([EeDd][-+][0-9]+)?-)(?=[0-9]*\.[0-9]+([-\sEeDd]|$))")]
    private static partial Regex TouchingMinus();
}
