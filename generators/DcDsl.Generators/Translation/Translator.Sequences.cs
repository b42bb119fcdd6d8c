using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Spans and arrays, which are groups of elements that never change.
internal sealed partial class Translator
{
    private IReadOnlyList<Node> Elements(IOperation use, Node sequence) =>
        graph.PartsOf(sequence) ?? throw RefusalException.Unsupported(use, Advice.UnknownLength, sequence);

    private Node Collect(IEnumerable<IOperation> entries, ITypeSymbol type) => graph.Make(
        Op.Group,
        [
            .. entries.SelectMany(entry => entry switch
            {
                not ISpreadOperation => [Evaluate(entry)],
                ISpreadOperation { Operand: var source } when source.Type.ElementType().IsHeldAs(type) =>
                    Elements(entry, Evaluate(source)),
                _ => throw RefusalException.Unsupported(entry, "spread a span or an array of the same elements"),
            }),
        ]);

    private Node Element(IOperation use, IOperation source, IOperation index)
    {
        IReadOnlyList<Node> elements = Elements(use, Evaluate(source));
        if (index is IRangeOperation range)
        {
            return Slice(
                use,
                elements,
                range.LeftOperand is { } start ? Position(start, elements.Count) : graph.Constant(0),
                range.RightOperand is { } end ? Position(end, elements.Count) : graph.Constant(elements.Count));
        }

        Node position = Position(index, elements.Count);
        if (position.IsConstant || elements.Count == 0)
        {
            return position.Value >= 0 && position.Value < elements.Count
                ? elements[(int)position.Value]
                : throw RefusalException.Unsupported(use, Advice.OutOfBounds(elements.Count), position);
        }

        // An index from the data picks among all the elements.
        Node result = Filled(use.Type!, double.NaN)
            ?? throw RefusalException.Unsupported(use, "use a constant index", position);
        for (int i = elements.Count - 1; i >= 0; i--)
        {
            result = graph.Choose(graph.Make(Op.Equal, position, graph.Constant(i)), elements[i], result);
        }

        return result;
    }

    private Node Position(IOperation index, int length) => index switch
    {
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } last =>
            graph.Subtract(graph.Constant(length), Evaluate(last.Operand)),
        IConversionOperation { Operand: var first, Type.Name: "Index" } when first.Type.IsInt() => Evaluate(first),
        _ when index.Type.IsInt() => Evaluate(index),
        _ => throw RefusalException.Unsupported(index, Advice.Indices),
    };

    private Node Slice(IInvocationOperation call, IOperation source)
    {
        IReadOnlyList<Node> elements = Elements(call, Evaluate(source));
        Node[] x = call.TargetMethod.ContainingType.Is(source.Type)
            ? Operands(null, call.Arguments, out _)
            : throw RefusalException.Unsupported(call, Advice.Indices);
        return Slice(call, elements, x[0], x.Length == 1 ? graph.Constant(elements.Count) : graph.Add(x[0], x[1]));
    }

    private Node Slice(IOperation use, IReadOnlyList<Node> elements, Node start, Node end) =>
        !start.IsConstant || !end.IsConstant
            ? throw RefusalException.Unsupported(use, "give the slice constant ends, or index the whole", start, end)
            : start.Value >= 0 && start.Value <= end.Value && end.Value <= elements.Count
                ? graph.Make(Op.Group, [.. elements.Take((int)end.Value).Skip((int)start.Value)])
                : throw RefusalException.Unsupported(use, Advice.OutOfBounds(elements.Count));
}
