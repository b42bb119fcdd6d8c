using System.Globalization;
using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// A pattern becomes a condition, and gives values to the variables that it declares.
internal sealed partial class Translator
{
    private Node Match(IPatternOperation pattern, Node value, IOperation? guard) =>
        guard is null ? Match(pattern, value) : Both(Match(pattern, value), () => Evaluate(guard));

    private Node Match(IPatternOperation pattern, Node value) => Attempt(() => pattern switch
    {
        IDiscardPatternOperation => graph.Constant(true),
        IDeclarationPatternOperation named when named.MatchesNull || AlwaysIs(named, named.MatchedType) =>
            Bind(named.DeclaredSymbol, value),
        ITypePatternOperation typed when AlwaysIs(typed, typed.MatchedType) => graph.Constant(true),
        IConstantPatternOperation test => Compare(test, BinaryOperatorKind.Equals, value, test.InputType, test.Value),
        IRelationalPatternOperation test => Compare(test, test.OperatorKind, value, test.InputType, test.Value),
        INegatedPatternOperation negated => graph.Make(Op.Not, Match(negated.Pattern, value)),
        IBinaryPatternOperation pair => graph.Make(
            pair.OperatorKind == BinaryOperatorKind.And ? Op.And : Op.Or,
            Match(pair.LeftPattern, value),
            Match(pair.RightPattern, value)),
        IRecursivePatternOperation parts when AlwaysIs(parts, parts.MatchedType) => MatchParts(parts, value),
        _ => throw RefusalException.Unsupported(pattern, Advice.For(pattern), value),
    });

    private static bool AlwaysIs(IPatternOperation pattern, ITypeSymbol? type) =>
        pattern.InputType.IsValueType && pattern.InputType.Is(type);

    private Node Bind(ISymbol? variable, Node value)
    {
        if (variable is not null)
        {
            _frame.Values[variable] = value;
        }

        return graph.Constant(true);
    }

    private Node MatchParts(IRecursivePatternOperation pattern, Node value)
    {
        int count = pattern.DeconstructionSubpatterns.Length;
        IEnumerable<Node> positions = count == 0 ? [] : Components(pattern, value, pattern.InputType, count)
            .Select((part, i) => Match(pattern.DeconstructionSubpatterns[i], part.Value));
        IEnumerable<Node> properties = pattern.PropertySubpatterns.Select(part => Match(
            part.Pattern,
            part.Member is IMemberReferenceOperation member
                ? ReadMember(member, () => value)
                : throw RefusalException.Unsupported(part, Advice.For(part.Member))));
        return positions.Concat(properties)
            .Aggregate(Bind(pattern.DeclaredSymbol, value), (all, next) => graph.Make(Op.And, all, next));
    }

    private Node Compare(IOperation test, BinaryOperatorKind kind, Node value, ITypeSymbol? type, IOperation constant)
    {
        if (quoter is not null && type?.TypeKind == TypeKind.Enum && value.Type != Node.Group && !value.Varies)
        {
            value = graph.Quoted("(double){0}", Node.Number, [value]);
        }
        else if (!type.IsPlain() && !IsWhole(type))
        {
            throw RefusalException.Unsupported(test, Advice.Patterns, value);
        }

        return constant.ConstantValue.Value switch
        {
            bool truth => truth ? value : graph.Make(Op.Not, value),

            // Unlike ==, a pattern finds NaN.
            double.NaN => WarnOfKink(test, Operators.IsNaN(graph, value), value),
            IConvertible number and not (string or char) when Operators.Real(
                graph, kind, value, graph.Constant(number.ToDouble(CultureInfo.InvariantCulture))) is { } result =>
                type.IsDouble() ? WarnOfKink(test, result, value) : result,
            _ => throw RefusalException.Unsupported(test, Advice.Patterns, value),
        };
    }
}
