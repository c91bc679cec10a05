using LOpInf.Kernels;
using static LOpInf.Formats.Syntax;

namespace LOpInf.Formats;

/// <summary>A law's function takes all directions of an element at once.</summary>
internal sealed class PythonLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["model.py"];

    public string StepFunction => "step";

    public string CommentLine => "    ";

    public string Elementwise => "";

    public string Constant(string name, double value) => $"{Global(name)} = {value}";

    public string Array(TermArray array) => $"{Global(array.Name)} = {Literal(array)}";

    public string Coefficients(IReadOnlyList<CoefficientArray> arrays)
    {
        string Controls(CoefficientArray array) => $"CONTROLS[\"{Global(array.Name)}\"] = {Literal(array.Stacked)}";
        var controls = arrays.Where(array => array.Varies).Select(Controls);
        return string.Join('\n', [.. arrays.Select(array => Array(array.Default)), "CONTROLS = {}", .. controls]);
    }

    public string Text(string text)
    {
        var escaped = text.EnumerateRunes().Select(letter => IsPlain(letter.Value) ? $"{letter}" : $"\\U{letter.Value:x8}");
        return $"\"{string.Concat(escaped)}\"";
    }

    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"    force += {Applied($"_{function}", ["x", .. arrays.Select(array => Own(array.Name))])}");

    public string CallOnState(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"    force += {Applied($"_{function}", ["q", "v", .. arrays.Select(array => Own(array.Name))])}");

    public string Call(ExportedElement element)
    {
        var directions = Own(element.Directions);
        var coefficients = Own(element.Coefficients);
        if (element.Element.ActsOn != Variable.State)
            return Lines($"    force += _{element.Law}({directions}.dot(x), 0, 0, 0, {coefficients}.T)[0].dot({directions})");
        var own = $"[{element.FirstMemory}:{element.EndOfMemory}]";
        var motion = $"{directions}.dot(q), {directions}.dot(v), z{own}, {directions}.dot(moved)";
        return Lines(
            $"    pulls, after{own} = _{element.Law}({motion}, {coefficients}.T)",
            $"    force += pulls.dot({directions})"
        );
    }

    public string Definition(string name, LawCode law) =>
        Lines(
            [
                $"def _{name}(s, rate, z, travel, c):",
                .. law.Temporaries.Select(temporary => $"    {temporary.Name} = {temporary.Value}"),
                $"    return {law.Force}, {law.NextMemory}",
                "",
                "",
            ]
        );

    public string Coefficient(int index) => $"c[{index}]";

    public string Function(Operation operation, string[] operands) =>
        operation switch
        {
            Operation.IfAtMost => $"np.where({operands[0]} <= {operands[1]}, {operands[2]}, {operands[3]})",
            Operation.Pow => Applied("np.power", operands),
            _ => Applied($"np.{Json.Word(operation)}", operands),
        };

    private static string Global(string name) => name.ToUpperInvariant();

    private static string Own(string name) => $"m.{Global(name)}";

    private static string Literal(TermArray array) =>
        array.Shape.Length == 1
            ? $"np.array([{Rows(array).Single()}], float)"
            : $"np.array([\n{Lines(Rows(array).Select(row => $"    [{row}],"))}], float)";
}
