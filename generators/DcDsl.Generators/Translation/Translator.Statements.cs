using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// The list of statements that are allowed.
internal sealed partial class Translator
{
    private void Execute(IOperation? statement)
    {
        if (statement is not null && !_frame.HasLeft && quoter?.IsGuard(statement, _frame) != true)
        {
            Attempt(() => Perform(statement));
        }
    }

    private void ExecuteAll(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Execute(statement);
        }
    }

    private void Perform(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation or IVariableDeclarationGroupOperation or IVariableDeclarationOperation
                or IExpressionStatementOperation:
                ExecuteAll(statement.ChildOperations);
                break;
            case IVariableDeclaratorOperation { Symbol: { RefKind: RefKind.None } variable } declarator:
                Declare(variable, declarator.GetVariableInitializer()?.Value);
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } value }:
                Node result = Evaluate(value);
                _frame.Return(graph, result);
                break;
            case IAssignmentOperation assignment:
                Assign(assignment);
                break;
            case IIncrementOrDecrementOperation step:
                Step(step);
                break;
            case IConditionalOperation test:
                Fork(Evaluate(test.Condition), () => Execute(test.WhenTrue), () => Execute(test.WhenFalse));
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case ILoopOperation loop:
                Repeat(loop);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                _frame.Jump(graph, jump.Target);
                break;
            case ILocalFunctionOperation or IEmptyOperation:
                break;
            default:
                Refuse(statement);
                break;
        }
    }

    // The block of a `try`, `using` or `lock` stays when the statement goes, so its errors count too.
    private void Refuse(IOperation statement)
    {
        Report(RefusalException.Unsupported(statement, Advice.For(statement)));
        Execute(statement is ILabeledOperation labeled
            ? labeled.Operation
            : statement.ChildOperations.OfType<IBlockOperation>().FirstOrDefault());
    }
}
