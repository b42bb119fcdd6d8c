using System.Collections.Immutable;
using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Both ways of a branch are computed, and each row then picks its values.
internal sealed partial class Translator
{
    private void Fork(Node condition, Action whenTrue, Action otherwise)
    {
        if (condition.IsConstant)
        {
            (condition.Is(1) ? whenTrue : otherwise)();
            return;
        }

        Frame before = _frame;
        _frame = before.Branch(graph, condition);
        whenTrue();
        Frame first = _frame;
        _frame = before.Branch(graph, graph.Make(Op.Not, condition));
        _frame = first.HasLeft ? _frame with { Path = before.Path } : _frame;
        otherwise();
        _frame = before.Join(graph, condition, first, _frame);
    }

    // A way that gives null is one that no row takes.
    private Node Choose(Node condition, Func<Node?> whenTrue, Func<Node?> otherwise)
    {
        Node? a = null, b = null;
        Fork(condition, () => a = whenTrue(), () => b = otherwise());
        return a is not null && b is not null ? graph.Choose(condition, a, b) : a ?? b ?? graph.Constant(double.NaN);
    }

    private Node Both(Node first, Func<Node> second) =>
        first.Is(0) ? first : graph.Make(Op.And, first, Choose(first, second, () => null));

    private Node Either(Node first, Func<Node> second) =>
        first.Is(1) ? first : graph.Make(Op.Or, first, Choose(first, () => null, second));

    private Node Conditional(IConditionalOperation conditional, IOperation otherwise)
    {
        Node condition = Evaluate(conditional.Condition);
        bool isCheck = IsCheck(condition);
        return Choose(condition, () => Outcome(conditional.WhenTrue, isCheck), () => Outcome(otherwise, isCheck));
    }

    // A penalty may throw for bad numbers of its own. Such a check is left out.
    private bool IsCheck(Node tested) => quoter is not null && tested is { Varies: false, IsConstant: false };

    private Node? Outcome(IOperation value, bool isCheck) =>
        isCheck && value is IThrowOperation or IConversionOperation { Operand: IThrowOperation }
            ? null
            : Evaluate(value);

    private Node Switch(ISwitchExpressionOperation choice)
    {
        Node subject = Evaluate(choice.Value);
        bool isCheck = IsCheck(subject) && choice.Arms.All(arm => arm.Guard is null);
        return From(0) ?? throw RefusalException.Unsupported(choice, "add an arm that matches, such as '_ => 0'");

        Node? From(int index)
        {
            if (index == choice.Arms.Length)
            {
                return choice.IsExhaustive || choice.Type is null ? null : Filled(choice.Type, double.NaN);
            }

            ISwitchExpressionArmOperation arm = choice.Arms[index];
            Node taken = Match(arm.Pattern, subject, arm.Guard);
            return taken.Is(1) ? Outcome(arm.Value, isCheck)
                : taken.Is(0) ? From(index + 1)
                : Attempt(() => Choose(taken, () => Outcome(arm.Value, isCheck), () => From(index + 1)));
        }
    }

    private void Switch(ISwitchOperation choice)
    {
        Node subject = Evaluate(choice.Value), path = _frame.Path;
        From(0);
        _frame = _frame.Land(graph, choice.ExitLabel, path);

        // The default is tried last, wherever it stands.
        void From(int index)
        {
            if (index == choice.Cases.Length)
            {
                ExecuteAll(choice.Cases
                    .Where(section => section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default))
                    .SelectMany(section => section.Body));
                return;
            }

            ImmutableArray<IOperation> body = choice.Cases[index].Body;
            Node taken = choice.Cases[index].Clauses.Aggregate(
                graph.Constant(false), (earlier, clause) => Either(earlier, () => Matches(clause)));
            Attempt(() => Fork(taken, () => ExecuteAll(body), () => From(index + 1)));
        }

        Node Matches(ICaseClauseOperation clause) => clause switch
        {
            IPatternCaseClauseOperation test => Match(test.Pattern, subject, test.Guard),
            ISingleValueCaseClauseOperation test => Attempt(
                () => Compare(test.Value, BinaryOperatorKind.Equals, subject, choice.Value.Type, test.Value)),
            _ => graph.Constant(false),
        };
    }
}
