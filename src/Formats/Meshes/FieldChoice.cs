using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Finds the motion among the fields of a mesh. Only their names say what they measure.</summary>
internal static partial class FieldChoice
{
    public static MeshField Of(DataFile file, IEnumerable<MeshField> all)
    {
        // A name may stand for point data and for cell data.
        MeshField[] fields = [.. all.OrderBy(field => field.Flaw is not null).DistinctBy(field => field.Name)];
        if (fields.Length == 0)
            throw file.Refusal("its mesh has no fields. Save it again with the displacements at the nodes.");
        if (fields[0].Flaw is not null)
            throw Refusal(file, fields[0]);

        var usual = Array.FindAll(fields, field => DisplacementName().IsMatch(field.Name));
        if (usual.Length == 0)
            usual = Array.FindAll(fields, field => field.Flaw is null);
        var parts = Array.ConvertAll(fields, field => (field.Name, field.Flaw?.What ?? Description(field)));
        var chosen = fields[Selection.Variable(file, parts, usual is [var only] ? only.Name : null)];
        if (fields.Length == 1 && file.Options.Variables is null && !DisplacementName().IsMatch(chosen.Name))
            file.Note($"the data is its {Table.Excerpt(chosen.Name)}.");
        return chosen.Flaw is null ? chosen : throw Refusal(file, chosen);
    }

    /// <summary>A scalar called v or a is as likely a deflection or an area, so only a vector is judged by one letter.</summary>
    public static Quantity QuantityOf(MeshField field) =>
        field.Name switch
        {
            { Length: 1 } when field.Components == 1 => Quantity.Displacement,
            var name when VelocityName().IsMatch(name) => Quantity.Velocity,
            var name when AccelerationName().IsMatch(name) => Quantity.Acceleration,
            _ => Quantity.Displacement,
        };

    private static string Description(MeshField field) =>
        field.Components == 1 ? "a scalar at the nodes" : $"a vector of {field.Components} components at the nodes";

    private static InputException Refusal(DataFile file, MeshField field) =>
        file.Refusal($"its field '{Table.Excerpt(field.Name)}' is {field.Flaw!.What}, and cannot be read. {field.Flaw.Remedy}");

    [GeneratedRegex("^[ud]$|(?<![a-z])(displ?|deflection|deformation)(?![a-z])|displacement", RegexOptions.IgnoreCase)]
    private static partial Regex DisplacementName();

    [GeneratedRegex("^v$|^u_(t|dot)$|^udot$|(?<![a-z])velo?(?![a-z])|velocit", RegexOptions.IgnoreCase)]
    private static partial Regex VelocityName();

    [GeneratedRegex("^a$|^u_(tt|ddot)$|^uddot$|(?<![a-z])acc(el?)?(?![a-z])|acceleration", RegexOptions.IgnoreCase)]
    private static partial Regex AccelerationName();
}
