using System.IO.Compression;
using System.Text.Json;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>model.npz, as docs/model-file.md describes it.</summary>
internal static class ModelFile
{
    public const string Name = "model.npz";
    public const string Manifest = "model.json";
    public const int FormatVersion = 2;

    /// <summary>Before the name of an array, for its values in all control models.</summary>
    public const string ControlPrefix = "control_";

    /// <summary>The same for all samples of the posterior.</summary>
    public const string SamplePrefix = "sample_";

    /// <summary>The model's own is in the manifest. Only controls and samples have it as an array.</summary>
    public const string InputDelay = "input_delay";

    /// <summary>Equal models give equal bytes.</summary>
    public static void Write(Stream stream, Model model)
    {
        using var zip = Npz.Create(stream);
        new ModelWriter(zip).Write(model);
    }

    /// <param name="path">The file, or the folder that holds it.</param>
    public static Model Read(string path)
    {
        if (Directory.Exists(path))
            path = Path.Combine(path, Name);
        return InputFile.Read(path, stream => Read(stream, path));
    }

    public static Model Read(Stream stream, string path)
    {
        try
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read);
            return new ModelReader(zip, path).Read();
        }
        catch (Exception failure)
            when (failure
                    is InvalidDataException
                        or JsonException
                        or ArgumentException
                        or InvalidOperationException
                        or FormatException
                        or NotSupportedException
                        or IOException
            )
        {
            throw new InputException(
                $"{path}: this is not a model, or it is damaged ({failure.Message.TrimEnd('.')}). Copy it again, or make a new one with lopinf fit."
            );
        }
    }

    /// <summary>What the names of a term's arrays begin with.</summary>
    public static string TermPrefix(int index) => $"term{index + 1}_";

    public static string ArrayName(OutputSource source) => $"output_{Json.Word(source)}";
}
