using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>The rows of a term that lie near a fit, and least squares on those.</summary>
internal sealed class Consensus(Evaluator sum, Term term)
{
    // A fit through a few noisy rows misses the other good ones by some times what the loss tolerates. Refinement
    // starts that far out, and draws in by a share each step.
    private const double Nearness = 3;
    private const double Narrowing = 0.6;
    private const int MostSteps = 12;

    // The rows are near already, so the steps are as good as undamped. A solve finds the digits after these.
    private const double Damping = 1e-10;
    private const double LeastGain = 1e-4;

    private readonly LeastSquaresFit _fit = LeastSquaresFit.For(sum, term);
    private readonly Column _weights = Column.Allocate(term.Length);
    private Column _lengths;

    /// <summary>How far a row that agrees may lie.</summary>
    public double Tolerated => term.Smoother.OfRows.Tolerated ?? 0;

    /// <summary>Moves to a point, and counts the rows that refinement would start with.</summary>
    public int CountNear(Column point)
    {
        sum.X.CopyFrom(point);
        sum.MoveIn();
        term.ObserveTrial(0);
        _lengths = term.Smoother.ByRow(term.TrialState).Residuals;
        return Choose(Nearness * Tolerated);
    }

    /// <summary>The rows that the loss tolerates, after a refinement.</summary>
    public int CountAgreeing() => Choose(Tolerated);

    /// <summary>Refits the near rows again and again, and returns the objective where that ends.</summary>
    public double Refine()
    {
        (double objective, double distance) = (double.PositiveInfinity, Nearness * Tolerated);
        for (int step = 0; step < MostSteps; step++)
        {
            Choose(distance);

            _fit.Run(_weights, 1, Damping);
            (double before, objective) = (objective, sum.TrialObjective(0));
            if (distance == Tolerated && !(objective < before - (LeastGain * Math.Abs(before))))
            {
                break;
            }

            distance = Math.Max(Narrowing * distance, Tolerated);
        }

        return objective;
    }

    private int Choose(double distance) =>
        ChosenRows.Within(term, distance, _lengths, term.Settings.RowWeights, _weights);
}
