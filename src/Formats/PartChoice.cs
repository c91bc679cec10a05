namespace LOpInf.Formats;

internal static class PartChoice
{
    /// <summary><see cref="Selection.Variable"/> for formats in which u and U may be different parts.</summary>
    public static int Of(DataFile file, (string Name, string What)[] parts, string? usual = null)
    {
        var found = Selection.Variable(file, parts, usual);
        var exact = file.Options.Variables is [var wanted] ? Array.FindIndex(parts, part => part.Name == wanted) : -1;
        return exact >= 0 ? exact : found;
    }
}
