using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Columns of the <see cref="SandwichCovariance"/> with no matrix written out. Conjugate gradients solve with the
/// Hessian, from the factor of the information.
/// </summary>
internal sealed class SparseSandwich(Information information) : ISymmetricOperator
{
    // The differences that give the formulas' second derivatives have few more digits than this.
    private const double Accuracy = 1e-6;
    private const int MostProducts = 1000;

    private readonly Evaluator _sum = information.Sum;
    private readonly Bends _bends = new(information.Sum, information.Losses);
    private readonly ConjugateGradients _gradients = new(information.Sum.Team, information.Sum.Unknowns);
    private readonly Column _work = Column.Allocate(information.Sum.Unknowns);

    /// <inheritdoc cref="SandwichCovariance.Estimate"/>
    public Spread Estimate(double inflation, int[] wanted, CancellationToken cancellation)
    {
        // A row's squared score over its curvature is about the dispersion.
        double scatter = information.Losses.Sum(loss => loss.Scores.Zip(loss.Derivatives, Slope).Sum())
            / information.Losses.Sum(loss => loss.Weights.Zip(loss.Derivatives, Curvature).Sum());
        double decrement = information.Step(information.Losses.Select(loss => loss.Term), _work);
        Spread spread =
            decrement <= Spread.PlainDistance * Spread.PlainDistance * scatter || information.IsRounding(_work)
                ? Spread.OfColumns(wanted, _sum.Gradient, Multiply)
                : Spread.None(NoErrorReason.NotAtMinimum);
        GC.KeepAlive(this);
        return spread;

        static double Slope(double score, double derivative) => Curvature(score * score, derivative);

        static double Curvature(double weight, double derivative) => weight > 0 ? weight / derivative / derivative : 0;

        bool Multiply(Column column)
        {
            bool isDefinite = Solve(column);
            _work.CopyFrom(column);
            _sum.Team.Clear(column);
            Array.ForEach(information.Losses, loss => loss.AddProduct(_work, column, [], [inflation]));
            return isDefinite && Solve(column);
        }

        bool Solve(Column b)
        {
            information.Free.ProjectGradient(b);
            bool isSolved = _gradients.Solve(this, b, Accuracy, MostProducts, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return isSolved;
        }
    }

    public void Apply(Column v, Column result)
    {
        _sum.Team.Clear(result);
        Array.ForEach(information.Losses, loss => loss.AddProduct(v, result, loss.Curvatures, loss.Softenings));
        _bends.AddProduct(v, result);
        information.Free.ProjectGradient(result);
    }

    public void Precondition(Column v) => information.Solve(v);
}
