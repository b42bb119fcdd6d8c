using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>‖z‖₂ ≤ radius.</summary>
internal sealed class BallSmoother : SetSmoother<Ball>
{
    private double _length;

    internal override bool CouplesRows => true;

    internal override bool CouplesCurvature => true;

    internal override (double Low, double High) Kinks => (double.PositiveInfinity, double.PositiveInfinity);

    internal override double Violation(RowState rows) =>
        Math.Max(Length(rows.Team, rows.Residuals) - Penalty.Radius, 0);

    internal override void Curvature(RowState rows, Column result) =>
        result.Span.Fill(_length > Penalty.Radius ? 1 / Smoothing : 0);

    /// <summary>Outside, the envelope is stiff along t, and across it has the curvature of the sphere.</summary>
    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        if (_length <= Penalty.Radius)
        {
            double miss = Length(rows.Team, prediction.Slopes);
            curvatures.Span.Fill(prediction.Secant(miss, 0, Penalty.Radius, Smoothing));
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            result.Add(i, Shifted(rows, i));
        }

        curvatures.Span.Fill(result.CloseStiff(Length(rows.Team, rows.Slopes) / _length, 1 / Smoothing));
    }

    /// <summary>Any slopes have a plane, which touches the sphere where they point.</summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes)
    {
        rows.Team.Clear(changes);
        return Math.Abs((Penalty.Radius * Length(rows.Team, slopes)) - rows.Team.Dot(slopes, rows.Residuals));
    }

    private protected override void WriteSlopes(RowState rows)
    {
        rows.Team.Add(rows.Residuals, Smoothing, rows.Multipliers, rows.Slopes);
        _length = Length(rows.Team, rows.Slopes);
        rows.Team.Scale(Math.Max(1 - (Penalty.Radius / _length), 0) / Smoothing, rows.Slopes, rows.Slopes);
    }

    private static double Length(Team team, Column v) => Math.Sqrt(team.Dot(v, v));
}
