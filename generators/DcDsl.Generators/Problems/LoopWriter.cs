using DcDsl.Generators.Lanes;

namespace DcDsl.Generators.Problems;

/// <summary>Writes the loops over a term's rows. The runtime compiles each once for every width of register.</summary>
internal sealed class LoopWriter(CodeWriter writer, TermModel term)
{
    /// <summary>The names that the loops use, and that a formula's variables therefore may not.</summary>
    public static readonly string[] Variables =
    [
        "sweep", "range", "point", "direction", "adjoint", "residuals", "derivatives", "penalty", "order", "step",
        "sum", "i", "z", "derivative", "slope", "Formula", "FormulaAndDerivative",
    ];

    private readonly FormulaModel _formula = term.Formula;
    private readonly string _lanes = term.Formula.Lanes;
    private readonly bool _isCurve = term.Map.Kind == MapKind.Curve;

    private FormulaRoutine Linearization => _formula.Linearization ?? _formula.Value;

    private bool HasDerivative => _formula.Linearization is not null && !_isCurve;

    private string Order => term.Map.Size is { } order ? Literals.Of(order) : "order";

    private string Rows => $"CS::PenaltyRows<{term.Penalty.Type}> penalty = sweep.Rows;";

    private IEnumerable<string> JacobianStores => _isCurve
        ? Linearization.Derivatives.Select(derivative => $"{derivative.Column}.Store(i, {derivative.Variable});")
        : [];

    public void WriteValue() => Write(
        "ValueLoop",
        "The sum of the penalty's envelope at point + step · direction.",
        [.. Setup(_formula.Value), Rows],
        [.. Evaluate(_formula.Value), "sum += penalty.Envelope(i, z);"],
        sums: true);

    public void WriteGradient() => Write(
        "GradientLoop",
        "The same sum, and in the same pass what the transpose turns into its gradient.",
        [.. Setup(Linearization, "adjoint"), Rows],
        [
            .. Evaluate(Linearization),
            $"sum += penalty.Envelope(i, z, out {_lanes} slope);",
            $"adjoint.Store(i, {(HasDerivative ? "slope * derivative" : "slope")});",
            .. JacobianStores,
        ],
        sums: true);

    public void WriteLinearize() => Write(
        "LinearizeLoop",
        "Keeps z, and its derivatives unless they are 1.",
        Setup(Linearization, HasDerivative ? ["residuals", "derivatives"] : ["residuals"]),
        [
            .. Evaluate(Linearization),
            "residuals.Store(i, z);",
            .. HasDerivative ? ["derivatives.Store(i, derivative);"] : JacobianStores,
        ]);

    public void WriteChain() => Write(
        "ChainLoop",
        "The chain rule: multiplies the adjoint by the derivative of z.",
        Setup(Linearization, "adjoint"),
        [.. Evaluate(Linearization, keepsValue: false), $"adjoint.Store(i, adjoint.Load<{_lanes}>(i) * derivative);"]);

    public void WriteProx() => Write(
        "ProxLoop",
        "Replaces each residual with its prox.",
        ["CS::Column residuals = sweep.Residuals;", Rows],
        [$"residuals.Store(i, penalty.Prox(residuals.Load<{_lanes}>(i)));"]);

    private List<string> Setup(FormulaRoutine routine, params string[] outputs)
    {
        string[] owned = _isCurve ? outputs : ["point", "direction", .. outputs];
        IEnumerable<string> columns = owned.Select(name => $"{name} = sweep.{NameScope.Pascal(name)}")
            .Concat(_formula.Data.Select((column, i) => $"{column.Variable} = sweep.Data({Literals.Of(i)})"))
            .Concat(routine.Derivatives.Where(_ => _isCurve)
                .Select((derivative, i) => $"{derivative.Column} = sweep.Jacobian({Literals.Of(i)})"));
        List<string> lines =
            [.. CodeWriter.Wrap(columns, ", ").Select(line => $"CS::Column {line};"), .. routine.Setup];
        if (term.Map is { Kind: MapKind.Difference, Size: null })
        {
            lines.Add("int order = sweep.Order;");
        }

        if (!_isCurve)
        {
            lines.Add($"{_lanes} step = {_lanes}.Broadcast(sweep.Step);");
        }

        return lines;
    }

    private IEnumerable<string> Evaluate(FormulaRoutine routine, bool keepsValue = true)
    {
        if (!_isCurve)
        {
            string entry = CodeWriter.Call($"{_lanes}.MultiplyAdd", ["step", Entry("direction"), Entry("point")]);
            yield return $"{_lanes} {_formula.Entry} = {entry};";
        }

        yield return $"{(keepsValue ? $"{_lanes} z = " : "")}{routine.Call};";
    }

    private string Entry(string column) => term.Map.Kind switch
    {
        MapKind.Difference => $"CS::Stencil.Difference<{_lanes}>({column}, i, {Order})",
        MapKind.Grid => $"CS::Stencil.Grid<{_lanes}>({column}, i, range)",
        _ => $"{column}.Load<{_lanes}>(i)",
    };

    private void Write(string name, string purpose, List<string> setup, List<string> body, bool sums = false)
    {
        writer.Paragraph("// " + purpose);
        writer.Line($"private readonly struct {name} : CS::IRowLoop<{term.Penalty.Type}>");
        writer.Open();
        writer.Line(CodeWriter.Hot);
        writer.Line($"public static double Run<{_lanes}>(CS::Sweep<{term.Penalty.Type}> sweep, CS::RowRange range)");
        writer.Line("    " + new LaneDialect(_lanes).Constraint);
        writer.Open();
        writer.Lines(sums ? [.. setup, $"{_lanes} sum = default;"] : setup);
        writer.Line($"for (int i = range.Start; i < range.End; i += {_lanes}.Count)");
        writer.Block(body);
        writer.Paragraph(sums ? $"return {_lanes}.Sum(sum);" : "return 0;");
        writer.Close();
        writer.Close();
    }
}
