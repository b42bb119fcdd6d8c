using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>H⁻¹(Σ ggᵀ)H⁻¹, with H the Hessian and g the gradient of a row, column by column.</summary>
internal static class SandwichCovariance
{
    /// <summary>Takes the factor that makes up for the degrees of freedom that the fit has taken.</summary>
    public static Spread Estimate(Information information, double inflation, int[] wanted, CancellationToken token)
    {
        // The squares of the slopes over the curvatures are about the dispersion.
        LossRows[] losses = information.Losses;
        double scatter = losses.Sum(loss => loss.Scores.Select(g => g * g).Zip(loss.Derivatives, OfPenalty).Sum())
            / losses.Sum(loss => loss.Weights.Zip(loss.Derivatives, OfPenalty).Sum());
        Column work = Column.Allocate(information.Sum.Unknowns);
        double decrement = information.Step(losses.Select(loss => loss.Term), work);
        bool isNear =
            decrement <= Spread.PlainDistance * Spread.PlainDistance * scatter || information.IsRounding(work);
        LossHessian hessian =
            information is Design design ? new FactoredHessian(design) : new LossHessian(information, token);
        Spread spread = isNear && double.IsFinite(scatter)
            ? Spread.OfColumns(wanted, information.Sum.Gradient, Multiply)
            : Spread.None(NoErrorReason.NotAtMinimum);
        work.KeepAlive();
        return spread;

        static double OfPenalty(double square, double derivative) => square > 0 ? square / derivative / derivative : 0;

        bool Multiply(Column column)
        {
            bool isDefinite = hessian.Solve(column);
            work.CopyFrom(column);
            column.Span.Clear();
            Array.ForEach(losses, loss => loss.AddProduct(work, column, [], [inflation]));
            information.Held.Mask(column);
            return isDefinite && hessian.Solve(column);
        }
    }
}
