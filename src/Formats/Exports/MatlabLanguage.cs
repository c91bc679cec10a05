using System.Text;
using LOpInf.Kernels;
using static LOpInf.Formats.Syntax;

namespace LOpInf.Formats;

/// <summary>Vectors are columns, and a law's function takes all directions of an element at once.</summary>
internal sealed class MatlabLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["simulate.m"];

    public string StepFunction => "simulate().step";

    public string CommentLine => "%   ";

    public string Elementwise => ".";

    public string Constant(string name, double value) => $"m.{name} = {value};";

    public string Array(TermArray array) =>
        array.Shape.Length == 1
            ? $"m.{array.Name} = [{Rows(array).Single()}]';"
            : $"m.{array.Name} = [\n{Lines(Rows(array).Select(row => $"    {row}"))}];";

    public string Coefficients(IReadOnlyList<CoefficientArray> arrays)
    {
        string Controls(CoefficientArray array) => Array(array.Stacked with { Name = $"controls.{array.Name}" });
        var controls = arrays.Where(array => array.Varies).Select(Controls);
        return string.Join('\n', [.. arrays.Select(array => Array(array.Default)), "m.controls = struct();", .. controls]);
    }

    public string Text(string text) =>
        text.All(letter => IsPlain(letter))
            ? $"'{text}'"
            : $"native2unicode(uint8([{string.Join(", ", Encoding.UTF8.GetBytes(text))}]), 'UTF-8')";

    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"force = force + {Applied(function, ["x", .. arrays.Select(array => $"m.{array.Name}")])};");

    public string CallOnState(string function, IReadOnlyList<TermArray> arrays) =>
        Lines($"force = force + {Applied(function, ["q", "v", .. arrays.Select(array => $"m.{array.Name}")])};");

    public string Call(ExportedElement element)
    {
        var directions = $"m.{element.Directions}";
        if (element.Element.ActsOn != Variable.State)
            return Lines($"force = force + {directions}' * {element.Law}({directions} * x, 0, 0, 0, m.{element.Coefficients});");
        var own = $"({element.FirstMemory + 1}:{element.EndOfMemory})";
        var motion = $"{directions} * q, {directions} * v, z{own}, {directions} * moved";
        return Lines(
            $"[pulls, next] = {element.Law}({motion}, m.{element.Coefficients});",
            $"force = force + {directions}' * pulls;",
            $"z{own} = next;"
        );
    }

    public string Definition(string name, LawCode law) =>
        Lines(
            [
                $"function [force, next] = {name}(s, rate, z, travel, c)",
                .. law.Temporaries.Select(temporary => $"{temporary.Name} = {temporary.Value};"),
                $"force = {law.Force};",
                $"next = {law.NextMemory};",
                "end",
                "",
            ]
        );

    public string Coefficient(int index) => $"c(:, {index + 1})";

    public string Function(Operation operation, string[] operands) =>
        operation switch
        {
            Operation.IfAtMost => $"choose({operands[0]} <= {operands[1]}, {operands[2]}, {operands[3]})",
            Operation.Pow => Applied("power", operands),
            _ => Applied(Json.Word(operation), operands),
        };
}
