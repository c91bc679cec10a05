using LOpInf.Kernels;

namespace LOpInf.Formats;

/// <summary>An element as an export has it: the names of its law's function and of its two arrays.</summary>
/// <param name="FirstMemory">Where its memory begins in z.</param>
internal sealed record ExportedElement(Element Element, string Law, string Directions, string Coefficients, int FirstMemory)
{
    public int EndOfMemory => FirstMemory + Element.MemorySize;
}

/// <summary>
/// How a language writes a model's numbers, names and laws. Its templates hold all other code, with @MARKS@ for those.
/// </summary>
internal interface ILanguage
{
    IReadOnlyList<string> Files { get; }

    /// <summary>The name of the function that simulates under inputs.</summary>
    string ForcedFunction => "simulate";

    /// <summary>How a user calls for one step.</summary>
    string StepFunction { get; }

    /// <summary>What begins a further line of the comment on how to use the code.</summary>
    string CommentLine { get; }

    /// <summary>What goes before * and / so that they work entry by entry.</summary>
    string Elementwise { get; }

    string Constant(string name, double value);

    string Array(TermArray array);

    /// <summary>Defines the arrays that the template's functions reach through m, with their control models.</summary>
    string Coefficients(IReadOnlyList<CoefficientArray> arrays);

    /// <summary>A user's text as a literal, in which nothing can be code.</summary>
    string Text(string text);

    /// <summary>The statement that adds the force of a term whose function the template has.</summary>
    string Call(string function, IReadOnlyList<TermArray> arrays);

    /// <summary>The same for a term on the state, whose function takes q and v.</summary>
    string CallOnState(string function, IReadOnlyList<TermArray> arrays);

    /// <summary>The statements that add an element's force, and move its memory on.</summary>
    string Call(ExportedElement element);

    /// <summary>A law's function. It gives the force and the next memory.</summary>
    string Definition(string name, LawCode law);

    /// <summary>How a law's function names a coefficient.</summary>
    string Coefficient(int index);

    /// <summary>An operation that is no operator.</summary>
    string Function(Operation operation, string[] operands);
}

/// <summary>What the languages have in common.</summary>
internal static class Syntax
{
    /// <summary>Whether a letter means nothing within the quotes of any of the languages.</summary>
    public static bool IsPlain(int letter) =>
        letter < 128 && (char.IsAsciiLetterOrDigit((char)letter) || " _.,:+-[]()/^".Contains((char)letter));

    /// <summary>The rows of an array, each as numbers with commas between them.</summary>
    public static IEnumerable<string> Rows(TermArray array) =>
        array.Values.Chunk(array.Shape[^1]).Select(row => string.Join(", ", row));

    /// <summary>With a comma after each item.</summary>
    public static string Listed<T>(IEnumerable<T> items) => string.Concat(items.Select(item => $"{item}, "));

    public static string Applied(string function, IEnumerable<string> arguments) => $"{function}({string.Join(", ", arguments)})";

    public static string Lines(params IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
}
