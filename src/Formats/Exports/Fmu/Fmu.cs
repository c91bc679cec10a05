using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>An FMI 2.0 co-simulation unit: the C export behind the standard's functions, with their description.</summary>
/// <param name="findCompilers">One binary is made for each platform that they serve.</param>
internal sealed class Fmu(Func<IEnumerable<CCompiler>> findCompilers) : IExportTarget
{
    /// <summary>It names the binaries. "model" is a keyword of Modelica.</summary>
    public const string Identifier = "lopinf_model";

    /// <summary>The only source to compile. It includes the others.</summary>
    public const string MainSource = "fmu.c";

    // Regular files that all may read and run, as Unix notes them in a zip.
    private const int FileAttributes = 0b1000_000_111_101_101 << 16;

    // The earliest date that a zip can hold. A fixed one gives the same model the same bytes.
    private static readonly DateTimeOffset FileDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public IReadOnlyList<string> Files => ["model.fmu"];

    public (byte[][] Contents, string Usage) Make(ExportedModel model, Action<string> warn)
    {
        CCompiler[] compilers = [.. findCompilers()];
        var language = new CLanguage();
        var marks = SourceCode.Marks(model, language);
        var guid = GuidOf(marks);
        marks["GUID"] = guid;
        marks["IDENTIFIER"] = Identifier;
        marks["TRAINING_RANGE"] = Syntax.Listed(new RangeWatch(model.Defaults).Bounds);
        string[] names = [.. language.Files, MainSource, "fmi.h"];
        var sources = names.ToDictionary(name => name, name => Encoding.UTF8.GetBytes(Template.Fill(name, marks)));

        List<(string Path, byte[] Content)> entries = [("modelDescription.xml", FmuDescription.Of(model, guid))];
        entries.AddRange(sources.Select(source => ($"sources/{source.Key}", source.Value)));
        List<string> platforms = [];
        foreach (var compiler in compilers)
        {
            if (platforms.Contains(compiler.Platform) || compiler.Library(sources, MainSource, warn) is not { } binary)
                continue;
            entries.Add(($"binaries/{compiler.Platform}/{Identifier}{compiler.Extension}", binary));
            platforms.Add(compiler.Platform);
        }

        if (platforms is not [])
            return ([Zip(entries)], $"It has C sources, and binaries for {string.Join(" and ", platforms)}.");
        warn(
            $"The FMU has no binary, since no {(compilers is [] ? "" : "working ")}C compiler was found. "
                + "Install gcc or clang, or name a compiler in the environment variable CC, and export again. "
                + "Or let the importing tool compile the sources."
        );
        return ([Zip(entries)], "It has C sources only.");
    }

    /// <summary>The marks hold all of the model, so another model has another GUID.</summary>
    private static string GuidOf(Dictionary<string, string> marks)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', marks.Values)));
        return $"{new Guid(hash.AsSpan(0, Guid.Empty.ToByteArray().Length)):B}";
    }

    private static byte[] Zip(IEnumerable<(string Path, byte[] Content)> entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in entries)
            {
                var entry = zip.CreateEntry(path);
                entry.LastWriteTime = FileDate;
                entry.ExternalAttributes = FileAttributes;
                using var stream = entry.Open();
                stream.Write(content);
            }
        }
        return bytes.ToArray();
    }
}
