namespace DcDsl.Generators.Expressions;

/// <summary>
/// Works out operations on constants where IEEE 754 fixes the result, so that every machine generates the same code.
/// </summary>
internal static class ConstantFolding
{
    public static Node? Fold(Graph graph, Op op, Node[] operands)
    {
        if (operands.Length == 0 || !operands.All(operand => operand.IsConstant))
        {
            return null;
        }

        double a = operands[0].Value, b = operands[operands.Length - 1].Value;
        return op switch
        {
            Op.Add => graph.Constant(a + b),
            Op.Subtract => graph.Constant(a - b),
            Op.Multiply => graph.Constant(a * b),
            Op.Divide => graph.Constant(a / b),
            Op.Remainder => graph.Constant(a % b),
            Op.Negate => graph.Constant(-a),
            Op.Abs => graph.Constant(Math.Abs(a)),
            Op.Floor => graph.Constant(Math.Floor(a)),
            Op.Sqrt => graph.Constant(Math.Sqrt(a)),
            Op.Sign when !double.IsNaN(a) => graph.Constant(Math.Sign(a)),
            Op.CopySign when !double.IsNaN(b) => graph.Constant(b < 0 || 1 / b < 0 ? -Math.Abs(a) : Math.Abs(a)),

            // The .NET Framework, which may host the compiler, does not order −0 and 0.
            Op.Min or Op.Max when a != b || operands[0] == operands[1] =>
                graph.Constant(op == Op.Min ? Math.Min(a, b) : Math.Max(a, b)),
            Op.Less => graph.Constant(a < b),
            Op.LessOrEqual => graph.Constant(a <= b),
            Op.Equal => graph.Constant(a == b),
            Op.Xor => graph.Constant(a != b),
            Op.Not => graph.Constant(a == 0),
            _ => null,
        };
    }
}
