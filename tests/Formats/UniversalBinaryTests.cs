using System.Text;

namespace LOpInf.Tests;

public class UniversalBinaryTests : Scratch
{
    private const int RealSingle = 2;
    private const int RealDouble = 4;
    private const int ComplexDouble = 6;

    private static readonly double[] Times = [0.125, 0.25, 0.5, 1];
    private static readonly double[] Values = [1.5, -2.5, 3.5, 0];

    [Theory]
    [InlineData(0, 16, "")]
    [InlineData(0, 64, "\r\n")]
    [InlineData(4, 32, "")]
    [InlineData(8, 32, "\n")]
    [InlineData(8, 48, "")]
    [InlineData(8, 0, "")]
    public void The_count_of_values_overrules_a_wrong_count_of_bytes(int abscissaBytes, int stated, string padding)
    {
        byte[] Abscissa(double time) =>
            abscissaBytes switch
            {
                4 => BitConverter.GetBytes((float)time),
                8 => BitConverter.GetBytes(time),
                _ => [],
            };
        byte[] points = [.. Times.Zip(Values).SelectMany(point => Abscissa(point.First).Concat(Bytes(point.Second)))];
        byte[] History(string title) => Set(title, RealDouble, abscissaBytes == 0, stated, points, padding);

        // Its bytes spell a delimiter at the length that it states.
        var spectrum = Set("frf", ComplexDouble, even: true, 32, [.. Ascii("\n    -1\n".PadLeft(39, 'x').PadRight(64, 'x'))]);
        List<string> notes = [];
        File.WriteAllBytes(In("f.uff"), [.. History("a"), .. spectrum, .. History("b")]);
        var record = ReadRecord(In("f.uff"), new() { Note = notes.Add });
        Assert.Equal(abscissaBytes == 0 ? [0, 0.5, 1, 1.5] : Times, record.Times);
        Assert.Equal([Values, Values], record.Values.ToRowArrays());
        Assert.Contains(notes, note => note.Contains("2 function(s) state a wrong number of bytes"));
    }

    [Theory]
    [InlineData(RealSingle, 32, 32)]
    [InlineData(RealDouble, 16, 16)]
    [InlineData(RealDouble, 32, 40)]
    public void Values_that_do_not_end_at_the_delimiter_are_refused(int type, int stated, int length)
    {
        File.WriteAllBytes(In("f.uff"), Set("a", type, even: true, stated, Ascii(new string('@', length))));
        Assert.Contains("does not end after its 4 values", Assert.Throws<InputException>(() => ReadRecord(In("f.uff"))).Message);
    }

    private static byte[] Bytes(double value) => BitConverter.GetBytes(value);

    private static byte[] Ascii(string text) => Encoding.ASCII.GetBytes(text);

    private static byte[] Set(string title, int type, bool even, int stated, byte[] data, string padding = "")
    {
        var form = $"{type,10}{Values.Length,10}{(even ? 1 : 0),10}  0.00000E+00  5.00000E-01  0.00000E+00";
        var header = SolverFiles.UniversalHeader($"    58b     1     2          11{stated,12}", title, form);
        return [.. Ascii(header), .. data, .. Ascii($"{padding}    -1\n")];
    }
}
