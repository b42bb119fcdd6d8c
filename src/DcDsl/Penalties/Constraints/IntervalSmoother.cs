using System.Numerics.Tensors;
using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>low ≤ z ≤ high, row by row. A row's ends are multiplied by its scale, as its residual has been.</summary>
internal sealed class IntervalSmoother<TPenalty> : SetSmoother<TPenalty>, IOpenEnded
    where TPenalty : struct, IIntervalConstraint<TPenalty>
{
    // A slope is held against an end only up to this many residuals away. Past that, changing it to 0 costs less.
    private const double FarthestEnd = 1e3;

    // Its square is finite.
    private const double Deepest = 1e150;

    internal override bool TakesScales => true;

    internal override bool RisesFromZero => Penalty.Ends.Low <= 0;

    internal override (double Low, double High) Kinks => Penalty.Ends switch
    {
        (double.NegativeInfinity, var high) => (high, high),
        (var low, double.PositiveInfinity) => (low, low),
        var ends => ends,
    };

    public void DrawIn(Column residuals)
    {
        (double low, double high) = Penalty.Ends;
        double least = double.IsInfinity(low) ? -Deepest : double.NegativeInfinity;
        double most = double.IsInfinity(high) ? Deepest : double.PositiveInfinity;
        foreach (ref double z in residuals.Span)
        {
            z = z < least && least < high ? least : z > most && most > low ? most : z;
        }
    }

    internal override double Violation(RowState rows)
    {
        double worst = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double z = rows.Residuals[i] / rows.Scales[i];
            worst = rows.Weights[i] > 0 ? Math.Max(worst, Math.Abs(z - ConvexProx(z, 1))) : worst;
        }

        return worst;
    }

    internal override void Curvature(RowState rows, Column result)
    {
        (double low, double high) = Penalty.Ends;
        for (int i = 0; i < rows.Count; i++)
        {
            double t = Shifted(rows, i), scale = rows.Scales[i];
            result[i] = rows.Slopes[i] != 0 || t <= scale * low || t >= scale * high ? 1 / Smoothing : 0;
        }
    }

    /// <summary>A plane with a slope passes through the end that it points at. Outside, z lies under it.</summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes)
    {
        (double low, double high) = Penalty.Ends;
        double height = 0, largest = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            largest = rows.Slopes[i] != 0 ? Math.Max(largest, Math.Abs(rows.Residuals[i])) : largest;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            double y = slopes[i], z = rows.Residuals[i];
            double distance = Math.Abs((rows.Scales[i] * (y < 0 ? low : high)) - z);
            bool isNear = distance <= FarthestEnd * Math.Max(largest, Math.Abs(z));
            height += isNear ? rows.Weights[i] * Math.Abs(y) * distance : 0;
            changes[i] = isNear ? 0 : Math.Abs(y);
        }

        return height;
    }

    internal override double ConvexValue(double z) => 0;

    internal override double ConvexProx(double z, double smoothing) =>
        Math.Min(Math.Max(z, Penalty.Ends.Low), Penalty.Ends.High);

    internal override void Prox(RowState rows) =>
        TensorPrimitives.Clamp<double>(rows.Residuals.Span, Penalty.Ends.Low, Penalty.Ends.High, rows.Residuals.Span);

    /// <summary>z less an end keeps the digits that t loses where μy is small.</summary>
    private protected override void WriteSlopes(RowState rows)
    {
        ((double low, double high), double stiffness) = (Penalty.Ends, 1 / Smoothing);
        for (int i = 0; i < rows.Count; i++)
        {
            double z = rows.Residuals[i], y = rows.Multipliers[i], scale = rows.Scales[i];
            double over = y + ((z - (scale * high)) * stiffness), under = y + ((z - (scale * low)) * stiffness);
            rows.Slopes[i] = over > 0 ? over : under < 0 ? under : 0;
        }
    }
}
