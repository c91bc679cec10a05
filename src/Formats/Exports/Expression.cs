using LOpInf.Kernels;

namespace LOpInf.Formats;

internal enum Operation
{
    /// <summary>A name or a number, with no operands.</summary>
    Leaf,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Sqrt,
    Exp,
    Log,
    Pow,
    IfAtMost,
}

/// <summary>
/// A number that remembers how it was computed. Running a law on it gives the law as a tree, which can be printed as code.
/// </summary>
internal sealed class Expression(Operation operation, params Expression[] operands) : IReal<Expression>
{
    public Operation Operation => operation;

    public IReadOnlyList<Expression> Operands => operands;

    /// <summary>Of a leaf.</summary>
    public string Text { get; private init; } = "";

    public static Expression Leaf(string text) => new(Operation.Leaf) { Text = text };

    // A whole number gets a point, since C would otherwise divide it as an integer.
    public static implicit operator Expression(double value) =>
        value < 0 ? new(Operation.Negate, -value) : Leaf($"{value}".All(char.IsDigit) ? $"{value}.0" : $"{value}");

    public static Expression operator +(Expression left, Expression right) => new(Operation.Add, left, right);

    public static Expression operator -(Expression left, Expression right) => new(Operation.Subtract, left, right);

    public static Expression operator *(Expression left, Expression right) => new(Operation.Multiply, left, right);

    public static Expression operator /(Expression left, Expression right) => new(Operation.Divide, left, right);

    public static Expression operator -(Expression value) => new(Operation.Negate, value);

    public static Expression Sqrt(Expression value) => new(Operation.Sqrt, value);

    public static Expression Exp(Expression value) => new(Operation.Exp, value);

    public static Expression Log(Expression value) => new(Operation.Log, value);

    public static Expression Pow(Expression value, Expression exponent) => new(Operation.Pow, value, exponent);

    public static Expression IfAtMost(Expression left, Expression right, Expression then, Expression otherwise) =>
        new(Operation.IfAtMost, left, right, then, otherwise);
}
