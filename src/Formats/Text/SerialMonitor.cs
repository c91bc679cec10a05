using System.Text;

namespace LOpInf.Formats;

/// <summary>A serial monitor puts the time of day and an arrow before each line that a device sends.</summary>
internal static class SerialMonitor
{
    private const string Arrow = " -> ";

    /// <summary>The lines with the device's own separator in place of the arrow. Any other lines stay as they are.</summary>
    public static Lines WithStampsAsCells(Lines lines)
    {
        var middle = lines[lines.Count / 2];
        var arrow = middle.IndexOf(Encoding.ASCII.GetBytes(Arrow));
        if (arrow < 0 || !Timestamps.Is(middle[..arrow]))
            return lines;
        var sent = Lines.Decode(middle[arrow..]);
        var separator = ";\t,".FirstOrDefault(sent.Contains, ' ');
        return new(Encoding.UTF8.GetBytes(Lines.Decode(lines.Content).Replace(Arrow, $"{separator}")));
    }
}
