using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// The list of expressions that are allowed, and the operators among them.
internal sealed partial class Translator
{
    private Node Evaluate(IOperation expression) =>
        Attempt(() => Constant(expression) ?? Quote(expression) ?? Compute(expression));

    // The compiler has folded these, so 1 / 2 means what it means in C#.
    private Node? Constant(IOperation expression) => expression.ConstantValue switch
    {
        { HasValue: true, Value: double number } => graph.Constant(number),
        { HasValue: true, Value: int number } when IsWhole(expression.Type) => graph.Constant(number),
        { HasValue: true, Value: bool truth } => graph.Constant(truth),
        _ => null,
    };

    private Node? Quote(IOperation expression) =>
        quoter?.Quote(expression, _frame) is { } quoted ? Open(quoted, _frame.Types.Apply(expression.Type!)) : null;

    private Node Compute(IOperation expression) => expression switch
    {
        ILocalReferenceOperation local => Read(local, local.Local),
        IParameterReferenceOperation named => Read(named, named.Parameter),
        IInstanceReferenceOperation when _frame.Self is { } self => self,
        IConversionOperation conversion => Convert(conversion),
        IUnaryOperation { IsLifted: false } unary => Unary(unary),
        IBinaryOperation { IsLifted: false } binary => Binary(
            binary, (binary.OperatorKind, binary.OperatorMethod, binary.IsChecked), binary.LeftOperand,
            binary.RightOperand),
        IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } conditional =>
            Conditional(conditional, otherwise),
        ISwitchExpressionOperation choice => Switch(choice),
        IIsPatternOperation test => Match(test.Pattern, Evaluate(test.Value)),
        IInvocationOperation invocation => Invoke(invocation),
        IAssignmentOperation assignment => Assign(assignment),
        IIncrementOrDecrementOperation step => Step(step),

        ITupleOperation tuple => graph.Make(Op.Group, [.. tuple.Elements.Select(Evaluate)]),
        IObjectCreationOperation creation => Create(creation),
        IWithOperation copy => Initialize(Evaluate(copy.Operand), copy.Initializer),
        IDefaultValueOperation { Type: { } type } when Filled(type, 0) is { } zero => zero,

        ICollectionExpressionOperation list when list.Type.ElementType() is { } type => Collect(list.Elements, type),
        IArrayCreationOperation { Initializer: { } list } array when array.Type.ElementType() is { } type =>
            Collect(list.ElementValues, type),
        IArrayElementReferenceOperation { Indices.Length: 1 } element =>
            Element(element, element.ArrayReference, element.Indices[0]),
        IImplicitIndexerReferenceOperation element when element.Instance.Type.ElementType() is not null =>
            Element(element, element.Instance, element.Argument),
        IPropertyReferenceOperation { Instance: { } span, Arguments.Length: 1 } element
            when span.Type.ElementType() is not null => Element(element, span, element.Arguments[0].Value),

        IMemberReferenceOperation member and (IFieldReferenceOperation or IPropertyReferenceOperation) =>
            member.Instance is null ? ReadStatic(member) : ReadMember(member, () => Evaluate(member.Instance)),
        _ => throw RefusalException.Unsupported(expression, Advice.For(expression)),
    };

    // A formula holds an enum as its number. A penalty quotes it.
    private bool IsWhole(ITypeSymbol? type) =>
        type.IsInt() || (quoter is null && type is INamedTypeSymbol named && named.EnumUnderlyingType.IsInt());

    // A refused statement may have been the one to give the variable its value.
    private Node Read(IOperation reference, ISymbol variable) => _frame.Values.TryGetValue(variable, out Node? value)
        ? value
        : throw (_refused.Count > 0 ? new(null) : RefusalException.Unsupported(reference, Advice.For(reference)));

    // The value of a variable of an odd type, which may have been refused where it was declared.
    private Node[] Held(IOperation? operand) =>
        operand is ILocalReferenceOperation local && !local.Type.IsPlain()
        && _frame.Values.TryGetValue(local.Local, out Node? value) ? [value] : [];

    private Node Convert(IConversionOperation conversion)
    {
        ITypeSymbol? from = conversion.Operand.Type, to = conversion.Type;
        if (conversion.Operand is IThrowOperation)
        {
            throw RefusalException.Unsupported(conversion, Advice.For(conversion.Operand));
        }

        // `[1, 2]` and the like have the type that they are converted to.
        if (conversion.Conversion.IsIdentity || conversion.Operand is IInvalidOperation || from.IsHeldAs(to)
            || (IsWhole(from) && IsWhole(to)))
        {
            return Evaluate(conversion.Operand);
        }

        if (from.IsDouble() && to.IsInt())
        {
            Node value = Evaluate(conversion.Operand);
            return WarnOfKink(conversion, new Integers(graph, conversion.IsChecked).FromDouble(value), value);
        }

        return conversion.OperatorMethod is { Parameters.Length: 1 } own
            && from.IsHeldAs(own.Parameters[0].Type) && own.ReturnType.IsHeldAs(to)
            && (target.BodyOf(own) is not null || ComplexMembers.Find(own) is not null)
                ? CallMember(conversion, own, null, Evaluate(conversion.Operand))
                : throw RefusalException.Unsupported(conversion, Advice.For(conversion), Held(conversion.Operand));
    }

    private Node Unary(IUnaryOperation unary)
    {
        Node value = Evaluate(unary.Operand);
        Integers integers = new(graph, unary.IsChecked);
        Node? result = unary.OperatorKind switch
        {
            _ when unary.OperatorMethod is { } own => CallMember(unary, own, null, value),
            _ when !unary.Type.IsPlain() => null,
            UnaryOperatorKind.Plus => value,
            UnaryOperatorKind.Minus when unary.Type.IsInt() =>
                integers.Apply(BinaryOperatorKind.Subtract, graph.Constant(0), value),
            UnaryOperatorKind.Minus => graph.Negate(value),
            UnaryOperatorKind.Not => graph.Make(Op.Not, value),
            UnaryOperatorKind.BitwiseNegation => graph.Subtract(graph.Constant(-1), value),
            _ => null,
        };
        return result ?? throw RefusalException.Unsupported(unary, Advice.For(unary), value);
    }

    private Node Binary(
        IOperation whole, (BinaryOperatorKind Kind, IMethodSymbol? Method, bool IsChecked) op, IOperation left,
        IOperation right)
    {
        Node a = Evaluate(left);
        if (op.Kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            return op.Method is not null || !left.Type.IsBool()
                ? throw RefusalException.Unsupported(whole, "use && and || on bools only", a)
                : op.Kind == BinaryOperatorKind.ConditionalAnd ? Both(a, () => Evaluate(right))
                : Either(a, () => Evaluate(right));
        }

        Node b = Evaluate(right);
        if (op.Method is { } own)
        {
            return CallMember(whole, own, null, a, b);
        }

        bool areInts = IsWhole(left.Type) && IsWhole(right.Type);
        Node? result = areInts && !whole.Type.IsBool() ? new Integers(graph, op.IsChecked).Apply(op.Kind, a, b)
            : left.Type.IsBool() && right.Type.IsBool() ? Operators.Logical(graph, op.Kind, a, b)
            : areInts || (left.Type.IsDouble() && right.Type.IsDouble()) ? Operators.Real(graph, op.Kind, a, b)
            : null;

        // An int that depends on the unknowns has had its warning.
        return result is null ? throw RefusalException.Unsupported(whole, Advice.For(whole), a, b)
            : areInts ? result
            : WarnOfKink(whole, result, a, b);
    }
}
