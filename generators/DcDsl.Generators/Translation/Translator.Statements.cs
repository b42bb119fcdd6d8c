using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

internal sealed partial class Translator
{
    private void Execute(IOperation? statement)
    {
        if (statement is null || _frame.HasReturned || (quoter is not null && Quoter.IsGuard(statement, _frame)))
        {
            return;
        }

        Enter();
        switch (statement)
        {
            case IBlockOperation or IVariableDeclarationGroupOperation or IVariableDeclarationOperation
                or IExpressionStatementOperation:
                ExecuteAll(statement.ChildOperations);
                break;
            case IVariableDeclaratorOperation { Symbol.RefKind: RefKind.None } declarator:
                if (declarator.GetVariableInitializer() is { } initializer)
                {
                    _frame.Values[declarator.Symbol] = Evaluate(initializer.Value);
                }

                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } value }:
                Node result = Evaluate(value);
                _frame.Returns.Add((_frame.Path, result));
                _frame.HasReturned = true;
                break;
            case ISimpleAssignmentOperation { IsRef: false } assignment:
                Assign(assignment.Target, Evaluate(assignment.Value));
                break;
            case ICompoundAssignmentOperation { OperatorMethod: null } update:
                Assign(update.Target, Binary(update, update.OperatorKind, update.Target, update.Value));
                break;
            case IIncrementOrDecrementOperation step when step.Type.IsInt() || step.Type.IsDouble():
                Node change = graph.Constant(step.Kind == OperationKind.Increment ? 1 : -1);
                Assign(step.Target, graph.Add(Evaluate(step.Target), change));
                break;
            case IConditionalOperation conditional:
                If(conditional);
                break;
            case IForLoopOperation { Condition: { } condition } loop:
                ExecuteAll(loop.Before);
                Repeat(condition, [loop.Body, .. loop.AtLoopBottom]);
                break;
            case ILocalFunctionOperation or IEmptyOperation:
                break;
            default:
                throw RefusalException.Unsupported(statement, Advice.For(statement));
        }

        _depth--;
    }

    private void ExecuteAll(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Execute(statement);
        }
    }

    private void Assign(IOperation destination, Node value)
    {
        ISymbol variable = destination switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation { Parameter: var named } when _frame.Values.ContainsKey(named) => named,
            IDiscardOperation discard => discard.DiscardSymbol,
            _ => throw RefusalException.Unsupported(destination, "assign to one local variable at a time"),
        };
        _frame.Values[variable] = value;
    }

    private void If(IConditionalOperation conditional)
    {
        Node condition = Evaluate(conditional.Condition);
        if (condition.IsConstant)
        {
            Execute(condition.Is(1) ? conditional.WhenTrue : conditional.WhenFalse);
            return;
        }

        Frame before = _frame;
        _frame = before.Branch(graph, condition);
        Execute(conditional.WhenTrue);
        Frame whenTrue = _frame;
        _frame = before.Branch(graph, graph.Make(Op.Not, condition));
        _frame = whenTrue.HasReturned ? _frame with { Path = before.Path } : _frame;
        Execute(conditional.WhenFalse);
        _frame = before.Join(graph, condition, whenTrue, _frame);
    }

    private void Repeat(IOperation condition, IOperation[] body)
    {
        while (!_frame.HasReturned && Evaluate(condition) is var again && !again.Is(0))
        {
            if (!again.IsConstant)
            {
                throw RefusalException.Unsupported(condition, "give the loop constant bounds");
            }

            ExecuteAll(body);
        }
    }
}
