using System.Text;
using LOpInf.Kernels;

namespace LOpInf.Formats;

internal sealed class PythonLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["model.py"];

    public string Constant(string name, double value) => $"{name.ToUpperInvariant()} = {value}";

    public string Array(TermArray array) =>
        array.Shape.Length == 1
            ? $"{array.Name.ToUpperInvariant()} = np.array([{Export.Rows(array).Single()}], float)"
            : $"{array.Name.ToUpperInvariant()} = np.array([\n{string.Concat(Export.Rows(array).Select(row => $"    [{row}],\n"))}], float)";

    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        $"    force += _{function}(x, {string.Join(", ", arrays.Select(array => array.Name.ToUpperInvariant()))})";

    public string Text(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Select(letter => Plain.Is(letter.Value) ? $"{letter}" : $"\\U{letter.Value:x8}"))}\"";
}

internal sealed class MatlabLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["simulate.m"];

    public string Constant(string name, double value) => $"m.{name} = {value};";

    /// <summary>Vectors are columns.</summary>
    public string Array(TermArray array) =>
        array.Shape.Length == 1
            ? $"m.{array.Name} = [{Export.Rows(array).Single()}]';"
            : $"m.{array.Name} = [\n{string.Concat(Export.Rows(array).Select(row => $"    {row}\n"))}];";

    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        $"force = force + {function}(x, {string.Join(", ", arrays.Select(array => $"m.{array.Name}"))});";

    public string Text(string text) =>
        text.All(letter => Plain.Is(letter))
            ? $"'{text}'"
            : $"native2unicode(uint8([{string.Join(", ", Encoding.UTF8.GetBytes(text))}]), 'UTF-8')";
}

internal sealed class CLanguage : ILanguage
{
    public IReadOnlyList<string> Files => ["model.c", "model.h"];

    public string Constant(string name, double value) => $"static const double {name} = {value};";

    public string Array(TermArray array) =>
        $"static const double {array.Name}[] = {{\n{string.Concat(Export.Rows(array).Select(row => $"    {row},\n"))}}};";

    /// <summary>The first array tells how many rows the term has, and the second how wide its own are.</summary>
    public string Call(string function, IReadOnlyList<TermArray> arrays) =>
        $"    {function}(x, force, {arrays[0].Shape[0]}, {(function == "ridge" ? $"{arrays[1].Shape[1]}, " : "")}{string.Join(", ", arrays.Select(array => array.Name))});";

    public string Text(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(code => Plain.Is(code) ? $"{(char)code}" : $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}"))}\"";
}

file static class Plain
{
    /// <summary>Whether a letter means nothing within the quotes of any of the languages.</summary>
    public static bool Is(int letter) =>
        letter < 128 && (char.IsAsciiLetterOrDigit((char)letter) || " _.,:+-[]()/^".Contains((char)letter));
}
