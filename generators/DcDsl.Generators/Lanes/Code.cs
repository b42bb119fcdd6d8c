using DcDsl.Generators.Expressions;

namespace DcDsl.Generators.Lanes;

/// <summary>How tightly an expression binds, loosest first.</summary>
internal enum Precedence
{
    Conditional,
    Or,
    Xor,
    And,
    Equality,
    Comparison,
    Sum,
    Product,
    Unary,
    Atom,
}

/// <summary>A C# expression, which knows when it needs brackets.</summary>
internal readonly record struct Code(string Text, Precedence Precedence = Precedence.Atom)
{
    /// <summary>The length from which an expression gets a variable of its own.</summary>
    public const int LongestInline = 48;

    public static Code Call(string function, IEnumerable<Code> arguments) =>
        new($"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})");

    /// <summary>An operation that doubles and lanes write with the same operator, or else null.</summary>
    public static Code? Operator(Op op, Code[] x) => op switch
    {
        Op.Add => Infix(x, "+", Precedence.Sum),
        Op.Subtract => Infix(x, "-", Precedence.Sum),
        Op.Multiply => Infix(x, "*", Precedence.Product),
        Op.Divide => Infix(x, "/", Precedence.Product),
        Op.And => Infix(x, "&", Precedence.And),
        Op.Or => Infix(x, "|", Precedence.Or),
        Op.Xor => Infix(x, "^", Precedence.Xor),
        Op.Negate => x[0].After("-"),
        _ => null,
    };

    public static Code Infix(Code[] x, string symbol, Precedence precedence) =>
        new($"{x[0].Within(precedence)} {symbol} {x[1].Within(precedence + 1)}", precedence);

    public Code After(string symbol) => new(symbol + Within(Precedence.Atom), Precedence.Unary);

    public string Within(Precedence context) => Precedence >= context ? Text : $"({Text})";
}
