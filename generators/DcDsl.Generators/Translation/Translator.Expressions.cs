using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

internal sealed partial class Translator
{
    private Node Evaluate(IOperation expression)
    {
        Enter();
        Node value = Constant(expression) ?? quoter?.Quote(expression, _frame) ?? Compute(expression);
        _depth--;
        return value;
    }

    // The compiler has folded these, so 1 / 2 means what it means in C#.
    private Node? Constant(IOperation expression) => expression.ConstantValue switch
    {
        { HasValue: true, Value: double number } => graph.Constant(number),
        { HasValue: true, Value: int number } when expression.Type.IsInt() => graph.Constant(number),
        { HasValue: true, Value: bool truth } => graph.Constant(truth),
        _ => null,
    };

    private Node Compute(IOperation expression) => expression switch
    {
        ILocalReferenceOperation local when _frame.Values.TryGetValue(local.Local, out Node? value) => value,
        IParameterReferenceOperation named when _frame.Values.TryGetValue(named.Parameter, out Node? value) => value,
        IConversionOperation conversion when KeepsValue(conversion) => Evaluate(conversion.Operand),
        IUnaryOperation { OperatorMethod: null } unary when IsPlain(unary.Type) => unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => Evaluate(unary.Operand),
            UnaryOperatorKind.Minus when unary.Type.IsInt() =>
                graph.Subtract(graph.Constant(0), Evaluate(unary.Operand)),
            UnaryOperatorKind.Minus => graph.Negate(Evaluate(unary.Operand)),
            UnaryOperatorKind.Not => graph.Make(Op.Not, Evaluate(unary.Operand)),
            _ => throw RefusalException.Unsupported(unary, Advice.Operators),
        },
        IBinaryOperation { OperatorMethod: null } binary =>
            Binary(binary, binary.OperatorKind, binary.LeftOperand, binary.RightOperand),
        IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } conditional =>
            Conditional(conditional, otherwise),
        IPropertyReferenceOperation { Instance: { Type: { } type } span } property when type.IsSpanOfDoubles() =>
            SpanMember(property, Evaluate(span)),
        IInvocationOperation invocation => Invoke(invocation),
        _ => throw RefusalException.Unsupported(expression, Advice.For(expression)),
    };

    private static bool IsPlain(ITypeSymbol? type) => type.IsDouble() || type.IsInt() || type.IsBool();

    private static bool KeepsValue(IConversionOperation conversion) =>
        conversion.Conversion.IsIdentity || conversion.Operand is IInvalidOperation
        || (conversion.Type.IsDouble() && conversion.Operand.Type.IsInt());

    private Node Binary(IOperation whole, BinaryOperatorKind kind, IOperation left, IOperation right)
    {
        Node a = Evaluate(left);
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            bool both = kind == BinaryOperatorKind.ConditionalAnd;
            Node needed = both ? a : graph.Make(Op.Not, a);
            return needed.Is(0) ? a : graph.Make(both ? Op.And : Op.Or, a, EvaluateIf(needed, right));
        }

        Node b = Evaluate(right);
        Node? result = !IsPlain(left.Type) || !IsPlain(right.Type) ? null
            : left.Type.IsBool() ? Operators.Logical(graph, kind, a, b)
            : whole.Type.IsInt() ? Operators.Integer(graph, kind, a, b)
            : Operators.Real(graph, kind, a, b);
        return WarnOfKink(whole, result ?? throw RefusalException.Unsupported(whole, Advice.Operators), [a, b]);
    }

    private Node Conditional(IConditionalOperation conditional, IOperation otherwise)
    {
        Node condition = Evaluate(conditional.Condition);
        if (condition.IsConstant)
        {
            return Evaluate(condition.Is(1) ? conditional.WhenTrue : otherwise);
        }

        Node opposite = graph.Make(Op.Not, condition);
        bool isCheck = quoter is not null && !condition.Varies;
        return isCheck && Throws(otherwise) ? EvaluateIf(condition, conditional.WhenTrue)
            : isCheck && Throws(conditional.WhenTrue) ? EvaluateIf(opposite, otherwise)
            : graph.Choose(condition, EvaluateIf(condition, conditional.WhenTrue), EvaluateIf(opposite, otherwise));

        static bool Throws(IOperation branch) => branch is IConversionOperation { Operand: IThrowOperation };
    }

    private Node EvaluateIf(Node condition, IOperation expression)
    {
        Frame before = _frame;
        _frame = before.Branch(graph, condition);
        Node value = Evaluate(expression);
        _frame = before;
        return value;
    }

    private Node SpanMember(IPropertyReferenceOperation property, Node span)
    {
        int length = span.Operands.Count;
        if (span.Op != Op.Span)
        {
            throw RefusalException.Unsupported(property, "index the curve's own span of parameters");
        }

        if (property.Property.Name == "Length")
        {
            return graph.Constant(length);
        }

        Node? index = property.Arguments.Length == 1 ? Evaluate(property.Arguments[0].Value) : null;
        return index is { IsConstant: true, Value: >= 0 } && index.Value < length
            ? span[(int)index.Value]
            : throw RefusalException.Unsupported(
                property, $"use a constant index from 0 to {Literals.Of(length - 1)}, or raise Parameters");
    }

    private Node Invoke(IInvocationOperation invocation)
    {
        IMethodSymbol method = invocation.TargetMethod;
        bool onThis = quoter is not null && Dispatch.IsOnThis(invocation);
        if (!(method.IsStatic || onThis) || method.IsGenericMethod
            || method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out))
        {
            throw RefusalException.Unsupported(
                invocation, "call a static method that is not generic and has no ref or out parameters");
        }

        var arguments = new Node[method.Parameters.Length];
        foreach (IArgumentOperation argument in invocation.Arguments)
        {
            arguments[argument.Parameter!.Ordinal] = Evaluate(argument.Value);
        }

        // An implementation is found on a type whose arguments have been put in already.
        IMethodSymbol callee = Dispatch.Resolve(invocation, target.Type, _frame.Types);
        TypeArguments types = (callee.Is(method) ? _frame.Types : new(target.Compilation)).Inside(callee);
        return KnownFunctions.Apply(graph, callee, arguments) is { } known
            ? WarnOfKink(invocation, known, arguments)
            : Call(callee, types, arguments, invocation.Syntax.GetLocation());
    }

    // Only what the operation added to its operands is looked at: their own kinks have had their warning.
    private Node WarnOfKink(IOperation source, Node result, Node[] operands)
    {
        int newest = operands.Max(operand => operand.Id);
        if (quoter is null
            && Node.InOrder([result], node => node.Id > newest).Exists(node => node.Id > newest && node.IsKink))
        {
            target.Report(Rules.NotSmooth, source.Syntax.GetLocation(), Excerpts.Short(source.Syntax));
        }

        return result;
    }
}
