using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Only a method's own variables and their fields can change, so no two names ever share a value that does.
internal sealed partial class Translator
{
    // A struct may get its value field by field.
    private void Declare(ILocalSymbol variable, IOperation? initializer)
    {
        if ((initializer is not null ? Evaluate(initializer)
            : variable.Type.IsPlain() ? null
            : Filled(variable.Type, 0)) is { } value)
        {
            _frame.Values[variable] = value;
        }
    }

    private Node Assign(IAssignmentOperation assignment)
    {
        Node value = assignment switch
        {
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation =>
                Evaluate(assignment.Value),
            ICompoundAssignmentOperation { IsLifted: false, OperatorMethod: null or { IsStatic: true } } update
                when update.InConversion.IsIdentity && update.OutConversion.IsIdentity => Binary(
                    update, (update.OperatorKind, update.OperatorMethod, update.IsChecked), update.Target,
                    update.Value),
            _ => throw RefusalException.Unsupported(assignment, Advice.For(assignment)),
        };
        if (assignment is IDeconstructionAssignmentOperation)
        {
            Distribute(assignment.Target, value, assignment.Value.Type);
        }
        else
        {
            Store(assignment.Target, value);
        }

        return value;
    }

    private Node Step(IIncrementOrDecrementOperation step)
    {
        Node before = Evaluate(step.Target), change = graph.Constant(step.Kind == OperationKind.Increment ? 1 : -1);
        Node after = step.Type.IsDouble() ? graph.Add(before, change)
            : step.Type.IsInt() ? new Integers(graph, step.IsChecked).Apply(BinaryOperatorKind.Add, before, change)!
            : throw RefusalException.Unsupported(step, Advice.For(step), before);
        Store(step.Target, after);
        return step.IsPostfix ? before : after;
    }

    // For a deconstruction or a `foreach`, whose conversions the compiler does not show as operations.
    private void Distribute(IOperation destination, Node value, ITypeSymbol? type)
    {
        if (destination is IDeclarationExpressionOperation declaration)
        {
            Distribute(declaration.Expression, value, type);
        }
        else if (destination is ITupleOperation { Elements: var places })
        {
            var parts = value.Op == Op.Invalid ? null : Components(destination, value, type, places.Length);
            for (int i = 0; i < places.Length; i++)
            {
                Distribute(places[i], parts?[i].Value ?? value, parts?[i].Type);
            }
        }
        else
        {
            ITypeSymbol? wanted = (destination as IVariableDeclaratorOperation)?.Symbol.Type ?? destination.Type;
            if (!type.IsHeldAs(wanted))
            {
                Report(RefusalException.Unsupported(destination, "give it the type of its value, or use 'var'", value));
                value = graph.Invalid;
            }

            Store(destination, value);
        }
    }

    private void Store(IOperation destination, Node value)
    {
        ISymbol? variable = destination switch
        {
            ILocalReferenceOperation local => local.Local,
            IVariableDeclaratorOperation declarator => declarator.Symbol,
            IParameterReferenceOperation { Parameter: var named } when _frame.Values.ContainsKey(named) => named,
            IDiscardOperation discard => discard.DiscardSymbol,
            _ => null,
        };
        IMethodSymbol method = _calls[_calls.Count - 1].Method;
        if (variable is null && destination is IMemberReferenceOperation { Instance: { } owner } member
            && owner is not IInstanceReferenceOperation && Layout.SlotToWrite(member.Member) is not null)
        {
            Store(owner, Replace(Evaluate(owner), member, value));
        }
        else if (variable is null)
        {
            throw RefusalException.Unsupported(destination, Advice.ForWrite(destination));
        }
        else if (method.MethodKind == MethodKind.LocalFunction && variable is not IDiscardSymbol
            && !method.Is(variable.ContainingSymbol))
        {
            throw RefusalException.Unsupported(destination, "return the new value, and let the caller assign it");
        }
        else
        {
            _frame.Values[variable] = value;
        }
    }
}
