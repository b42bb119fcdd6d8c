using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Loops, which are written out. One that is refused still runs once, for the errors in its body.
internal sealed partial class Translator
{
    private void Repeat(ILoopOperation loop)
    {
        Node path = _frame.Path;
        switch (loop)
        {
            case IForLoopOperation counted:
                ExecuteAll(counted.Before);
                While(loop, counted.Condition, counted.AtLoopBottom);
                break;
            case IWhileLoopOperation plain:
                if (!plain.ConditionIsTop)
                {
                    Turn(loop);
                }

                While(loop, plain.Condition, []);
                break;
            case IForEachLoopOperation each:
                ForEach(each);
                break;
            default:
                throw RefusalException.Unsupported(loop, Advice.For(loop));
        }

        _frame = _frame.Land(graph, loop.ExitLabel, path);
    }

    private void While(ILoopOperation loop, IOperation? condition, IReadOnlyList<IOperation> bottom)
    {
        while (!_frame.HasLeft)
        {
            Node again = condition is null ? graph.Constant(true) : Evaluate(condition);
            if (!again.IsConstant)
            {
                Report(RefusalException.Unsupported(condition!, Advice.LoopBounds, again));
                Fork(graph.Invalid, () => Turn(loop), () => { });
            }

            if (!again.Is(1))
            {
                return;
            }

            Turn(loop);
            ExecuteAll(bottom);
        }
    }

    private void ForEach(IForEachLoopOperation loop)
    {
        // The compiler converts an array to IEnumerable, and then indexes it all the same.
        IOperation source = loop.Collection is IConversionOperation { IsImplicit: true } cast
            ? cast.Operand
            : loop.Collection;
        ITypeSymbol? type = source.Type.ElementType();
        IReadOnlyList<Node> elements = [graph.Invalid];
        Attempt(() =>
        {
            elements = type is null
                ? throw RefusalException.Unsupported(source, "loop over a span or an array, or use 'for'")
                : Elements(source, Evaluate(source));
        });
        foreach (Node element in elements.TakeWhile(_ => !_frame.HasLeft))
        {
            Attempt(() => Distribute(loop.LoopControlVariable, element, type));
            Turn(loop);
        }
    }

    private void Turn(ILoopOperation loop)
    {
        Node path = _frame.Path;
        Execute(loop.Body);
        _frame = _frame.Land(graph, loop.ContinueLabel, path);
    }
}
