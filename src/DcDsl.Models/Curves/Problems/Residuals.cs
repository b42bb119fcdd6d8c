using DcDsl.CompilerServices;
using DcDsl.Generators.Expressions;

namespace DcDsl.Curves;

/// <summary>The graphs of a curve and of its residuals, each made on first use.</summary>
/// <param name="statement">The curve.</param>
/// <param name="parameters">Its parameters, in any order.</param>
/// <param name="firstOfRow">From which of them on they differ from row to row.</param>
internal sealed class Residuals(Statement statement, Expr[] parameters, int firstOfRow = int.MaxValue)
{
    private readonly Expr _y = Expr.Leaf(), _precision = Expr.Leaf();

    public Formula Model => field ??= new(statement.Value, parameters, statement.ColumnLeaves);

    private Expr[] Columns => [.. statement.ColumnLeaves, _y];

    private Formula Plain => field ??= new(statement.Value - _y, parameters, Columns, firstOfRow);

    private Formula Scaled =>
        field ??= new((statement.Value - _y) * _precision, parameters, [.. Columns, _precision], firstOfRow);

    private Formula Deviance => field ??= OfCounts(isGuarded: true);

    private Formula UnguardedDeviance => field ??= OfCounts(isGuarded: false);

    /// <summary>Its columns are the curve's, y, and 1/σ if there is one.</summary>
    public Formula Of(CountForm form, bool hasSigma) => form switch
    {
        CountForm.Deviance => Deviance,
        CountForm.UnguardedDeviance => UnguardedDeviance,
        _ => hasSigma ? Scaled : Plain,
    };

    private Formula OfCounts(bool isGuarded) => new(
        statement.Value,
        parameters,
        Columns,
        firstOfRow,
        (graph, mean, y) =>
            new PoissonDeviance(graph).Residual(mean, y, graph.Constant(isGuarded), graph.Constant(false)));
}
