using LOpInf.Kernels;

namespace LOpInf.Formats;

/// <summary>The body of a function of s, rate, z, travel and the coefficients c, in some language.</summary>
/// <param name="Force">With z moved on by the travel.</param>
/// <param name="Temporaries">What is used more than once, in the order in which it must be computed.</param>
internal sealed record LawCode(IReadOnlyList<(string Name, string Value)> Temporaries, string Force, string NextMemory)
{
    /// <param name="width">The number of coefficients.</param>
    public static LawCode Of(Law law, int width, ILanguage language)
    {
        Expression[] coefficients = [.. Enumerable.Range(0, width).Select(k => Expression.Leaf(language.Coefficient(k)))];
        var memory = law.NextMemory(Expression.Leaf("z"), Expression.Leaf("travel"), coefficients);
        var at = new LawState<Expression>(Expression.Leaf("s"), Expression.Leaf("rate"), memory);
        return Of(law.Force(at, coefficients), memory, language);
    }

    public static LawCode Of(Expression force, Expression nextMemory, ILanguage language)
    {
        var printer = new Printer(language, force, nextMemory);
        return new(printer.Temporaries, printer.Print(force), printer.Print(nextMemory));
    }

    private sealed class Printer
    {
        private readonly ILanguage language;
        private readonly Dictionary<Expression, int> uses = [];
        private readonly Dictionary<Expression, string> names = [];

        public Printer(ILanguage language, params Expression[] roots)
        {
            this.language = language;
            Array.ForEach(roots, Count);
        }

        /// <summary>How tightly an operation holds its operands. All three languages agree on it.</summary>
        private enum Binding
        {
            Sign,
            Sum,
            Product,
            Whole,
        }

        public List<(string Name, string Value)> Temporaries { get; } = [];

        public string Print(Expression node)
        {
            if (!IsShared(node))
                return Written(node);
            if (names.TryGetValue(node, out var known))
                return known;
            var value = Written(node);
            names[node] = $"t{Temporaries.Count + 1}";
            Temporaries.Add((names[node], value));
            return names[node];
        }

        private static Binding BindingOf(Operation operation) =>
            operation switch
            {
                Operation.Negate => Binding.Sign,
                Operation.Add or Operation.Subtract => Binding.Sum,
                Operation.Multiply or Operation.Divide => Binding.Product,
                _ => Binding.Whole,
            };

        private void Count(Expression node)
        {
            uses[node] = uses.GetValueOrDefault(node) + 1;
            if (uses[node] > 1)
                return;
            foreach (var operand in node.Operands)
                Count(operand);
        }

        private bool IsShared(Expression node) => node.Operation != Operation.Leaf && uses[node] > 1;

        private string Written(Expression node)
        {
            var binding = BindingOf(node.Operation);
            return node.Operation switch
            {
                Operation.Leaf => node.Text,
                Operation.Negate => $"-{Bracketed(node.Operands[0], Binding.Whole)}",
                _ when binding == Binding.Whole => language.Function(node.Operation, [.. node.Operands.Select(Print)]),
                _ =>
                    $"{Bracketed(node.Operands[0], binding)} {Symbol(node.Operation)} {Bracketed(node.Operands[1], binding + 1)}",
            };
        }

        private string Symbol(Operation operation) =>
            operation switch
            {
                Operation.Add => "+",
                Operation.Subtract => "-",
                Operation.Multiply => $"{language.Elementwise}*",
                _ => $"{language.Elementwise}/",
            };

        private string Bracketed(Expression operand, Binding needed) =>
            IsShared(operand) || BindingOf(operand.Operation) >= needed ? Print(operand) : $"({Print(operand)})";
    }
}
