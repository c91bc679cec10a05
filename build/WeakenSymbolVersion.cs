using System;
using System.IO;
using System.Linq;
using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>Copies a 64-bit little-endian ELF library, with its need of one symbol version marked as weak.</summary>
public class WeakenSymbolVersion : Task
{
    private const uint VersionNeedsSection = 0x6ffffffe;
    private const byte WeakFlag = 2;

    /// <summary>The library, or nothing on a platform that has none.</summary>
    public ITaskItem[] Source { get; set; } = new ITaskItem[0];

    [Required]
    public string Destination { get; set; } = "";

    [Required]
    public string Version { get; set; } = "";

    public override bool Execute()
    {
        if (Source.Length == 0) return true;
        var elf = File.ReadAllBytes(Source[0].ItemSpec);
        int SectionHeader(int index) => (int)BitConverter.ToInt64(elf, 0x28) + index * BitConverter.ToUInt16(elf, 0x3a);
        int Contents(int header) => (int)BitConverter.ToInt64(elf, header + 0x18);

        foreach (var header in Enumerable.Range(0, BitConverter.ToUInt16(elf, 0x3c)).Select(SectionHeader))
        {
            if (BitConverter.ToUInt32(elf, header + 4) != VersionNeedsSection) continue;
            var names = Contents(SectionHeader(BitConverter.ToInt32(elf, header + 0x28)));
            var need = Contents(header);
            for (var libraries = BitConverter.ToInt32(elf, header + 0x2c); libraries > 0; libraries--)
            {
                Weaken(elf, need, names);
                need += BitConverter.ToInt32(elf, need + 12);
            }
        }

        // An unchanged file keeps its time stamp, so that nothing is copied again.
        if (File.Exists(Destination) && File.ReadAllBytes(Destination).SequenceEqual(elf)) return true;
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllBytes(Destination, elf);
        return true;
    }

    /// <summary>Walks the Elf64_Vernaux entries of one Elf64_Verneed.</summary>
    private void Weaken(byte[] elf, int need, int names)
    {
        var entry = need + BitConverter.ToInt32(elf, need + 8);
        for (int versions = BitConverter.ToUInt16(elf, need + 2); versions > 0; versions--)
        {
            var name = names + BitConverter.ToInt32(elf, entry + 8);
            if (Encoding.ASCII.GetString(elf, name, Array.IndexOf(elf, (byte)0, name) - name) == Version)
                elf[entry + 4] |= WeakFlag;
            entry += BitConverter.ToInt32(elf, entry + 12);
        }
    }
}
