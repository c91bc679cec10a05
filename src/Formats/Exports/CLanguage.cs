using System.Text;
using LOpInf.Kernels;
using static LOpInf.Formats.Syntax;

namespace LOpInf.Formats;

/// <summary>A law's function takes one direction of an element.</summary>
internal sealed class CLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["model.c", "model.h"];

    public string ForcedFunction => "simulate_forced";

    public string Elementwise => "";

    public string Constant(string name, double value) => $"static const double {name} = {value};";

    public string Array(TermArray array) =>
        $"static const double {array.Name}[] = {{\n{Lines(Rows(array).Select(row => $"    {row},"))}}};";

    public string Text(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(code => IsPlain(code) ? $"{(char)code}" : Octal(code)))}\"";

    /// <summary>The first array tells how many rows the term has.</summary>
    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"    {Applied(function, ["x", "force", $"{arrays[0].Shape[0]}", .. arrays.Select(array => array.Name)])};");

    public string CallOnState(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"    {Applied(function, ["q", "v", "force", .. arrays.Select(array => array.Name)])};");

    public string Call(ExportedElement element)
    {
        var term = element.Element;
        var state = term.ActsOn == Variable.State ? "q, v" : "x, NULL";
        var memory = term.MemorySize > 0 ? $"moved, z + {element.FirstMemory}" : "NULL, NULL";
        var numbers = $"{term.Count}, {term.Width}, {element.Directions}, {element.Coefficients}";
        return Lines($"    element({element.Law}, {numbers}, {state}, {memory}, force);");
    }

    public string Definition(string name, LawCode law) =>
        Lines(
            [
                $"static double {name}(double s, double rate, double z, double travel, const double *c, double *next) {{",
                "    (void)s, (void)rate, (void)z, (void)travel;",
                .. law.Temporaries.Select(temporary => $"    double {temporary.Name} = {temporary.Value};"),
                $"    *next = {law.NextMemory};",
                $"    return {law.Force};",
                "}",
                "",
            ]
        );

    public string Coefficient(int index) => $"c[{index}]";

    public string Function(Operation operation, string[] operands) =>
        operation == Operation.IfAtMost
            ? $"({operands[0]} <= {operands[1]} ? {operands[2]} : {operands[3]})"
            : Applied(Json.Word(operation), operands);

    private static string Octal(byte code) => $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}";
}
