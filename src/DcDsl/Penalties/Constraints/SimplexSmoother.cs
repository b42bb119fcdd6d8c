using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>
/// z ≥ 0 with a fixed sum. On rows with the scales s, that is Σ z/s, and the projection is max(t − θ/s, 0) for the θ
/// that gives it.
/// </summary>
internal sealed class SimplexSmoother : SetSmoother<Simplex>
{
    private double _level;

    internal override bool TakesScales => true;

    internal override bool RisesFromZero => false;

    internal override bool CouplesRows => true;

    internal override bool CouplesCurvature => true;

    internal override double Violation(RowState rows)
    {
        double sum = 0, least = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double z = rows.Residuals[i] / rows.Scales[i];
            (sum, least) = (sum + z, Math.Min(least, z));
        }

        return Math.Max(Math.Abs(sum - Penalty.Total), -least);
    }

    internal override void Curvature(RowState rows, Column result) => result.Span.Fill(1 / Smoothing);

    /// <summary>The rows that are not at 0 are stiff along their sum, and straight across it.</summary>
    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        double pull = 0, miss = 0, distance = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            if (IsFree(rows, i))
            {
                result.Add(i, 1 / rows.Scales[i]);
                miss += Math.Max(rows.Slopes[i] - prediction.Slopes[i], 0);
                pull += Math.Abs(rows.Slopes[i]);
                distance += Shifted(rows, i) - (_level / rows.Scales[i]);
            }
        }

        double across = result.CloseStiff(prediction.Secant(miss, pull, distance, Smoothing), 1 / Smoothing);
        for (int i = 0; i < rows.Count; i++)
        {
            curvatures[i] = IsFree(rows, i) ? across : curvatures[i];
        }
    }

    /// <summary>Any slopes have a plane, through the corner of the largest.</summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes)
    {
        double largest = double.NegativeInfinity, value = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            (largest, changes[i]) = (Math.Max(largest, slopes[i] * rows.Scales[i]), 0);
            value += slopes[i] * rows.Residuals[i];
        }

        return Math.Abs((Penalty.Total * largest) - value);
    }

    /// <summary>Michelot's method: θ rises as the rows under it are dropped, and each pass drops some.</summary>
    private protected override void WriteSlopes(RowState rows)
    {
        _level = double.NegativeInfinity;
        for (int before = rows.Count + 1; ;)
        {
            (double sum, double squares, int count) = (0, 0, 0);
            for (int i = 0; i < rows.Count; i++)
            {
                if (IsFree(rows, i))
                {
                    double share = 1 / rows.Scales[i];
                    (sum, squares, count) = (sum + (share * Shifted(rows, i)), squares + (share * share), count + 1);
                }
            }

            if (count >= before || count == 0)
            {
                break;
            }

            (_level, before) = ((sum - Penalty.Total) / squares, count);
        }

        for (int i = 0; i < rows.Count; i++)
        {
            rows.Slopes[i] = Math.Min(Shifted(rows, i), _level / rows.Scales[i]) / Smoothing;
        }
    }

    private bool IsFree(RowState rows, int row) => Shifted(rows, row) * rows.Scales[row] > _level;
}
