using System.Text;
using LOpInf.Kernels;
using static LOpInf.Formats.Syntax;

namespace LOpInf.Formats;

/// <summary>A law's function takes one direction of an element.</summary>
internal sealed class CLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["model.c", "model.h"];

    public string ForcedFunction => "simulate_forced";

    public string StepFunction => "model_step";

    public string CommentLine => " * ";

    public string Elementwise => "";

    public string Constant(string name, double value) => $"static const double {name} = {value};";

    public string Array(TermArray array) =>
        $"static const double {array.Name}[] = {{\n{Lines(Rows(array).Select(row => $"    {row},"))}}};";

    /// <summary>The arrays that vary lie one after another, in a state's own numbers. All others are shared.</summary>
    public string Coefficients(IReadOnlyList<CoefficientArray> arrays)
    {
        CoefficientArray[] varying = [.. arrays.Where(array => array.Varies)];
        var controls = Enumerable.Range(0, varying.FirstOrDefault()?.Controls.Length ?? 0);
        int Offset(CoefficientArray array) =>
            varying.TakeWhile(other => other != array).Sum(other => other.Default.Values.Length);
        string Place(CoefficientArray array) => array.Varies ? $"varying + {Offset(array)}" : Shared(array.Name);
        return Lines(
            [
                .. arrays.Except(varying).Select(array => Array(array.Default with { Name = Shared(array.Name) })),
                Joined("default_varying", varying.Select(array => array.Default.Values)),
                Joined("control_varying", controls.SelectMany(control => varying.Select(array => array.Controls[control]))),
                "",
                "typedef struct {",
                "    double fastest;",
                .. arrays.Select(array => $"    const double *{array.Name};"),
                "} Coefficients;",
                "",
                "static Coefficients coefficients_in(const double *varying, double own_fastest) {",
                "    (void)varying;",
                "    return (Coefficients){",
                "        .fastest = own_fastest,",
                .. arrays.Select(array => $"        .{array.Name} = {Place(array)},"),
                "    };",
                "}",
            ]
        ).TrimEnd();
    }

    public string Text(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(code => IsPlain(code) ? $"{(char)code}" : Octal(code)))}\"";

    /// <summary>The first array tells how many rows the term has.</summary>
    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"    {Applied(function, ["x", "force", $"{arrays[0].Shape[0]}", .. arrays.Select(Own)])};");

    public string CallOnState(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"    {Applied(function, ["q", "v", "force", .. arrays.Select(Own)])};");

    public string Call(ExportedElement element)
    {
        var term = element.Element;
        var state = term.ActsOn == Variable.State ? "q, v" : "x, NULL";
        var memory = term.MemorySize > 0 ? $"moved, z + {element.FirstMemory}" : "NULL, NULL";
        var numbers = $"{term.Count}, {term.Width}, m->{element.Directions}, m->{element.Coefficients}";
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

    private static string Own(TermArray array) => $"m->{array.Name}";

    private static string Shared(string name) => $"shared_{name}";

    /// <summary>A spare zero ends it, since C has no empty arrays.</summary>
    private static string Joined(string name, IEnumerable<double[]> rows) =>
        $"static const double {name}[] = {{\n{Lines(rows.Select(row => $"    {string.Join(", ", row)},"))}    0,\n}};";

    private static string Octal(byte code) => $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}";
}
