using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Calls, which are written out in full.
internal sealed partial class Translator
{
    private Node Invoke(IInvocationOperation invocation)
    {
        IMethodSymbol method = invocation.TargetMethod;
        if (method.Name == "Slice" && invocation.Instance is { } span && span.Type.ElementType() is not null)
        {
            return Slice(invocation, span);
        }

        bool onPenalty = quoter is not null && _frame.Self is null && Dispatch.IsOnThis(invocation);
        bool isFree = method.IsStatic || method.MethodKind == MethodKind.LocalFunction || onPenalty;
        if (Advice.ForCall(method, isFree || IsStructOfNumbers(method.ContainingType)) is { } advice)
        {
            Survey(invocation.Arguments);
            throw RefusalException.Unsupported(invocation, advice);
        }

        // An implementation is found on a type whose arguments have been put in already.
        IMethodSymbol callee = Dispatch.Resolve(invocation, target.Type, _frame.Types);
        var known = KnownFunctions.Find(callee) ?? ComplexMembers.Find(callee);
        if (known is null && target.BodyOf(callee) is null)
        {
            Survey(invocation.Arguments);
            throw RefusalException.Unsupported(invocation, Advice.NoBody(callee));
        }

        Node[] values = Operands(isFree ? null : invocation.Instance, invocation.Arguments, out Node? self);
        TypeArguments types = (callee.Is(method) ? _frame.Types : new(target.Compilation)).Inside(callee);

        // A complex function chooses between forms of itself, and has no kink for that.
        return known is null ? Call(callee, types, self, values, invocation.Syntax.GetLocation())
            : callee.ContainingType.IsComplex() ? known(graph, values)
            : WarnOfKink(invocation, known(graph, values), values);
    }

    // A getter, an operator or a conversion, of the user's or of Complex.
    private Node CallMember(IOperation use, IMethodSymbol member, Node? self, params Node[] arguments)
    {
        Node[] operands = self is null ? arguments : [self];
        if (ComplexMembers.Find(member) is { } known)
        {
            return use.Type.IsBool() ? WarnOfKink(use, known(graph, operands), operands) : known(graph, operands);
        }

        return member.ContainingType.TypeKind == TypeKind.Interface || target.BodyOf(member) is null
            || member.IsStatic != (self is null)
                ? throw RefusalException.Unsupported(use, Advice.For(use), operands)
                : Call(member, _frame.Types.Inside(member), self, arguments, use.Syntax.GetLocation());
    }

    // What is passed by reference is read last, as the callee would find it after `F(in a, a++)`.
    private Node[] Operands(IOperation? receiver, IReadOnlyList<IArgumentOperation> arguments, out Node? self)
    {
        self = receiver is null || IsVariable(receiver) ? null : Evaluate(receiver);
        var values = new Node[arguments.Count];
        foreach (IArgumentOperation argument in arguments.OrderBy(
            argument => argument.Parameter!.RefKind != RefKind.None && IsVariable(argument.Value)))
        {
            values[argument.Parameter!.Ordinal] = Evaluate(argument.Value);
        }

        self ??= receiver is null ? null : Evaluate(receiver);
        return values;

        static bool IsVariable(IOperation? value) => value is ILocalReferenceOperation or IParameterReferenceOperation
            || (value is IFieldReferenceOperation field && IsVariable(field.Instance));
    }

    // The numbers that go to a refused call may hold errors of their own.
    private void Survey(IEnumerable<IArgumentOperation> arguments)
    {
        foreach (IArgumentOperation argument in arguments)
        {
            if (argument.Value.Type.IsPlain() && argument.Parameter?.RefKind != RefKind.Out)
            {
                Evaluate(argument.Value);
            }
        }
    }

    private Node Call(
        IMethodSymbol method, TypeArguments types, Node? self, IReadOnlyList<Node> arguments, Location site)
    {
        method = method.Implementation();
        if (_calls.Exists(call => call.Method.Is(method) && call.Types.Match(types)))
        {
            throw new RefusalException(Rules.Recursive.At(site, method.Name));
        }

        IOperation body = target.BodyOf(method)
            ?? throw new RefusalException(Rules.Unsupported.At(site, method.Name, "give it a body in this project"));
        Frame caller = _frame;
        _frame = new(graph.Constant(true), caller.Guard, types, self);
        if (method is { MethodKind: MethodKind.LocalFunction, IsStatic: false })
        {
            foreach (KeyValuePair<ISymbol, Node> captured in caller.Values)
            {
                _frame.Values[captured.Key] = captured.Value;
            }
        }

        foreach (IParameterSymbol parameter in method.Parameters)
        {
            _frame.Values[parameter] = arguments[parameter.Ordinal];
        }

        _calls.Add((method, types));
        Execute(body);
        _calls.RemoveAt(_calls.Count - 1);
        List<(Node Condition, Node Value)> returns = _frame.Returns;
        _frame = caller;
        if (returns.Count == 0)
        {
            throw new RefusalException(
                _refused.Count > 0 ? null : Rules.Unsupported.At(site, method.Name, "return a value on every path"));
        }

        // The compiler has seen to it that a row which takes no other return takes the last.
        Node result = returns[returns.Count - 1].Value;
        for (int i = returns.Count - 2; i >= 0; i--)
        {
            result = graph.Choose(returns[i].Condition, returns[i].Value, result);
        }

        return result;
    }
}
