using LOpInf.Formats;

namespace LOpInf.Tests;

public class WaveTests : FormatFixtures
{
    // SciPy's file has the plain header of 44 bytes, which ends with the name and the length of the data chunk.
    private const int DataChunk = 36;

    private static readonly byte[] Plain = File.ReadAllBytes(Fixture("scipy/i16.wav"));

    [Theory]
    [InlineData("sox/u8.wav", true)]
    [InlineData("sox/i16.wav", true)]
    [InlineData("sox/i24.wav", true)]
    [InlineData("sox/i32.wav", true)]
    [InlineData("sox/big-endian.wav", true)]
    [InlineData("sox/piped.wav", true)]
    [InlineData("sox/f32.wav", false)]
    [InlineData("sox/f64.wav", false)]
    [InlineData("scipy/i16.wav", true)]
    public void Samples_are_parts_of_full_scale(string name, bool areIntegers)
    {
        AssertSound(Fixture(name));
        Assert.Equal(areIntegers, Notes.Exists(note => note.Contains("parts of full scale")));
        Assert.DoesNotContain(Notes, note => note.Contains("warning"));
    }

    [Theory]
    [InlineData("abc\0")]
    [InlineData("abc")]
    public void A_chunk_of_odd_length_is_passed_with_or_without_its_padding(string content)
    {
        byte[] chunk = [.. "note\x03\0\0\0"u8, .. content.Select(letter => (byte)letter)];
        AssertSound(Save("f", [.. Plain[..DataChunk], .. chunk, .. Plain[DataChunk..]]));
    }

    [Fact]
    public void A_chunk_after_the_samples_is_not_taken_for_samples() =>
        AssertSound(Save("f", [.. Plain, .. "LIST\x04\0\0\0INFO"u8]));

    [Theory]
    [InlineData(0u)]
    [InlineData(uint.MaxValue)]
    public void A_file_whose_length_was_never_filled_in_is_read_to_its_end(uint length)
    {
        AssertSound(Save("f", [.. WithDataLength(length), 7]));
        AssertNoted("read to its end");
    }

    [Fact]
    public void RF64_has_its_length_in_a_chunk_of_its_own() => AssertSound(Save("f", Rf64(30)));

    [Fact]
    public void Samples_beyond_the_length_in_the_header_are_reported()
    {
        Assert.Equal(3, Read(Save("f", WithDataLength(18))).Samples);
        AssertNoted("its last 12 bytes are not counted");
    }

    [Fact]
    public void A_codec_is_refused_by_name() => Assert.Contains("coded as A-law", Refusal(Fixture("sox/a-law.wav")));

    [Fact]
    public void A_length_beyond_the_file_is_refused()
    {
        AssertRefusedCheaply("truncated", Save("f", Plain[..^6]));
        AssertRefusedCheaply("truncated", Save("f", WithDataLength(1_200_000_000)));
        AssertRefusedCheaply("truncated", Save("f", Rf64(ulong.MaxValue)));
    }

    [Fact]
    public void No_damage_to_the_format_chunk_changes_the_reading()
    {
        for (var place = 20; place < DataChunk; place++)
        {
            byte[] bytes = [.. Plain];
            bytes[place] ^= 0x20;
            Refusal(Save("f", bytes));
        }
    }

    [Fact]
    public void A_damaged_file_gives_a_record_or_a_message()
    {
        var path = Save("f", File.ReadAllBytes(Fixture("sox/i24.wav")));
        Assert.InRange(Damage.Refusals(path, () => DataReader.Read([path], new())), 200, Damage.Trials);
    }

    private static byte[] WithDataLength(uint length) =>
        [.. Plain[..(DataChunk + 4)], .. BitConverter.GetBytes(length), .. Plain[(DataChunk + 8)..]];

    private static byte[] Rf64(ulong dataLength) =>
        [
            .. "RF64\0\0\0\0WAVEds64\x1c\0\0\0"u8,
            .. new byte[8],
            .. BitConverter.GetBytes(dataLength),
            .. new byte[12],
            .. WithDataLength(uint.MaxValue)[12..],
            .. "LIST\x04\0\0\0INFO"u8,
        ];

    private void AssertSound(string path)
    {
        var record = Read(path);
        Assert.Equal([0, 0.002, 0.004, 0.006, 0.008], record.Times);
        Assert.Equal([-128, 1, 64, 127, -1, 32, 0, 2, -16, 5, -3, 8, -7, 4, -4], Operators.flat(128 * record.Values));
    }
}
