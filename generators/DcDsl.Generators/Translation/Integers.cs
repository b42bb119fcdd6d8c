using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>
/// The arithmetic of <see cref="int"/>, exactly, on doubles that hold whole numbers. Where C# throws, it gives NaN.
/// </summary>
/// <param name="graph">Receives the nodes.</param>
/// <param name="isChecked">Whether an overflow throws, or else wraps around.</param>
internal readonly struct Integers(Graph graph, bool isChecked)
{
    private const double Half = 1L << 31;
    private const double Modulus = 1L << 32;

    // An int times a number up to this is exact in a double, with room for a sum.
    private const double Digit = 1 << 16;

    /// <summary>The result, or null for a bitwise operator on numbers that are not constants.</summary>
    public Node? Apply(BinaryOperatorKind kind, Node a, Node b) => Fold(kind, a, b) ?? kind switch
    {
        BinaryOperatorKind.Add => Fit(graph.Add(a, b), Size(a) + Size(b)),
        BinaryOperatorKind.Subtract => Fit(graph.Subtract(a, b), Size(a) + Size(b)),
        BinaryOperatorKind.Multiply => Unsigned(Product(a, b)),
        BinaryOperatorKind.Divide => Quotient(a, b),
        BinaryOperatorKind.Remainder => graph.Subtract(a, graph.Multiply(Quotient(a, b), b)),
        _ => null,
    };

    /// <summary>A cast, which truncates. Unchecked, it stops at the ends of the range, and NaN gives 0.</summary>
    public Node FromDouble(Node value)
    {
        Node whole = Unsigned(Operators.Truncate(graph, value));
        return isChecked ? InRange(whole) : graph.Choose(
            Operators.IsNaN(graph, value),
            graph.Constant(0),
            graph.Make(Op.Min, graph.Make(Op.Max, whole, graph.Constant(-Half)), graph.Constant(Half - 1)));
    }

    private static double Size(Node value) => value.IsConstant ? Math.Abs(value.Value) : value.Op == Op.Sign ? 1 : Half;

    private Node? Fold(BinaryOperatorKind kind, Node a, Node b)
    {
        if (!a.IsConstant || !b.IsConstant || double.IsNaN(a.Value + b.Value))
        {
            return null;
        }

        long left = (long)a.Value, right = (long)b.Value;
        long? result = kind switch
        {
            BinaryOperatorKind.Add => left + right,
            BinaryOperatorKind.Subtract => left - right,
            BinaryOperatorKind.Multiply => left * right,
            BinaryOperatorKind.Divide when right != 0 && left / right < Half => left / right,
            BinaryOperatorKind.Remainder when right != 0 && left / right < Half => left % right,
            BinaryOperatorKind.And => left & right,
            BinaryOperatorKind.Or => left | right,
            BinaryOperatorKind.ExclusiveOr => left ^ right,
            BinaryOperatorKind.LeftShift => (int)left << (int)right,
            BinaryOperatorKind.RightShift => (int)left >> (int)right,
            BinaryOperatorKind.UnsignedRightShift => (int)left >>> (int)right,
            _ => null,
        };
        return result is not { } value ? null
            : isChecked && value != unchecked((int)value) ? graph.Constant(double.NaN)
            : graph.Constant(unchecked((int)value));
    }

    private Node Product(Node a, Node b)
    {
        if (isChecked || Math.Min(Size(a), Size(b)) <= Digit)
        {
            return Fit(graph.Multiply(a, b), Size(a) * Size(b));
        }

        // The low bits of a long product would be rounded away, so b is taken in two digits.
        Node digit = graph.Constant(Digit), high = graph.Make(Op.Floor, graph.Make(Op.Divide, b, digit));
        Node low = graph.Subtract(b, graph.Multiply(high, digit));
        return Wrap(graph.Add(graph.Multiply(Wrap(graph.Multiply(a, high)), digit), graph.Multiply(a, low)));
    }

    // The half keeps the quotient clear of whole numbers, so that it may be rounded on its way to the floor.
    private Node Quotient(Node a, Node b)
    {
        Node ratio = graph.Make(
            Op.Divide, graph.Add(graph.Make(Op.Abs, a), graph.Constant(0.5)), graph.Make(Op.Abs, b));
        Node quotient = Unsigned(graph.Make(Op.CopySign, graph.Make(Op.Floor, ratio), graph.Multiply(a, b)));
        return b is { IsConstant: true, Value: > 0 } ? quotient : InRange(quotient);
    }

    private Node Fit(Node value, double size) => size < Half ? value : isChecked ? InRange(value) : Wrap(value);

    private Node Wrap(Node value)
    {
        Node modulus = graph.Constant(Modulus);
        Node turns = graph.Make(Op.Floor, graph.Make(Op.Divide, graph.Add(value, graph.Constant(Half)), modulus));
        return graph.Subtract(value, graph.Multiply(turns, modulus));
    }

    private Node InRange(Node value) => graph.Choose(
        graph.Make(
            Op.And,
            graph.Make(Op.LessOrEqual, graph.Constant(-Half), value),
            graph.Make(Op.Less, value, graph.Constant(Half))),
        value,
        graph.Constant(double.NaN));

    // An int has no negative zero.
    private Node Unsigned(Node value) => graph.Add(value, graph.Constant(0));
}
