using System.Numerics.Tensors;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>z ≥ 0 with a fixed sum. The projection is max(t − θ, 0), for the θ that gives that sum.</summary>
internal sealed class SimplexSmoother : SetSmoother<Simplex>
{
    private double _level;

    internal override bool CouplesRows => true;

    internal override bool CouplesCurvature => true;

    internal override double Violation(RowState rows) => Math.Max(
        Math.Abs(rows.Team.Sum(rows.Residuals) - Penalty.Total), -TensorPrimitives.Min<double>(rows.Residuals.Span));

    internal override void Curvature(RowState rows, Column result) => result.Span.Fill(1 / Smoothing);

    /// <summary>The rows that are not at 0 are stiff along their sum, and straight across it.</summary>
    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        double pull = 0, miss = 0, level = _level / Smoothing;
        int free = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            pull += Math.Abs(rows.Slopes[i]) / rows.Count;
            if (Shifted(rows, i) > _level)
            {
                result.Add(i, 1);
                (miss, free) = (miss + Math.Max(level - prediction.Slopes[i], 0), free + 1);
            }
        }

        double across = prediction.Secant(miss / free, pull, Penalty.Total / free, Smoothing);
        across = result.CloseStiff(across, 1 / Smoothing);
        for (int i = 0; i < rows.Count; i++)
        {
            curvatures[i] = Shifted(rows, i) > _level ? across : curvatures[i];
        }
    }

    /// <summary>Any slopes have a plane, through the corner of the largest.</summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes)
    {
        rows.Team.Clear(changes);
        return Math.Abs(
            (Penalty.Total * TensorPrimitives.Max<double>(slopes.Span)) - rows.Team.Dot(slopes, rows.Residuals));
    }

    /// <summary>Michelot's method: θ rises as the rows under it are dropped, and each pass drops some.</summary>
    private protected override void WriteSlopes(RowState rows)
    {
        Column t = rows.Slopes;
        rows.Team.Add(rows.Residuals, Smoothing, rows.Multipliers, t);
        _level = double.NegativeInfinity;
        for (int before = t.Length + 1; ;)
        {
            (double sum, int count) = (0, 0);
            foreach (double value in t.Span)
            {
                (sum, count) = value > _level ? (sum + value, count + 1) : (sum, count);
            }

            if (count >= before || count == 0)
            {
                break;
            }

            (_level, before) = ((sum - Penalty.Total) / count, count);
        }

        // Every row that is not at 0 gets the very same slope.
        TensorPrimitives.Min<double>(t.Span, _level, t.Span);
        rows.Team.Scale(1 / Smoothing, t, t);
    }
}
