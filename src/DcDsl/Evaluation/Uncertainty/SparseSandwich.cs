using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>Columns of the <see cref="SandwichCovariance"/>, with no matrix written out.</summary>
internal static class SparseSandwich
{
    /// <inheritdoc cref="SandwichCovariance.Estimate"/>
    public static Spread Estimate(Information information, double inflation, int[] wanted, CancellationToken token)
    {
        // The squares of the slopes over the curvatures are about the dispersion.
        LossRows[] losses = information.Losses;
        double scatter = losses.Sum(loss => loss.Scores.Select(g => g * g).Zip(loss.Derivatives, OfPenalty).Sum())
            / losses.Sum(loss => loss.Weights.Zip(loss.Derivatives, OfPenalty).Sum());
        Column work = Column.Allocate(information.Sum.Unknowns);
        double decrement = information.Step(losses.Select(loss => loss.Term), work);
        LossHessian hessian = new(information, token);
        Spread spread =
            decrement <= Spread.PlainDistance * Spread.PlainDistance * scatter || information.IsRounding(work)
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
            return isDefinite && hessian.Solve(column);
        }
    }
}
