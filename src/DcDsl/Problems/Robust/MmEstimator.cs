using System.Numerics.Tensors;
using DcDsl.Evaluation;

namespace DcDsl;

/// <summary>
/// The robust fit with no scale to choose (Yohai, 1987). An S-estimate, which up to half the rows cannot move, gives
/// the scale of the noise. A local fit from it under Tukey's loss then has 95% of the efficiency of least squares.
/// </summary>
public sealed class MmEstimator
{
    internal const double EfficientCutOff = 4.685061;

    // Each round lowers the scale, and near the end by the square of what the last one did.
    private const int MostRounds = 100;
    private const int MostSearches = 10;
    private const double SameScale = 1e-9;

    // The tolerance of the first round, whose scale is that of a guess.
    private const double FirstRoughness = 1e-2;

    // Newton steps that meet this tolerance on many rows are a thousandth of a standard error from the minimum, where
    // the scale is flat. They converge only linearly under so narrow a loss, and each further digit takes three.
    private const double ManyRowsTolerance = 1e-4;

    // A search has found another minimum if it lowers the scale by this share.
    private const double OtherMinimum = 1e-6;

    // Residuals under this share of the fitted values are rounding: the fit is exact.
    private const double ExactShare = 1e-13;

    private readonly Problem _problem;
    private readonly Term<Tukey> _loss;

    /// <summary>Takes a problem with one term under <see cref="Tukey"/>, and no others but constraints.</summary>
    public MmEstimator(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        _problem = problem;
        _loss = new TermRoles(problem.Evaluator) is { IsPenalised: false, Losses: [Term<Tukey> { Width: 1 } loss] }
            ? loss
            : throw new ArgumentException(
                "The MM-estimate needs one term of single residuals under Tukey's loss, and no penalty.",
                nameof(problem));
    }

    /// <summary>The M-estimate of the scale of the residuals at x, which the S-estimate minimises.</summary>
    public double Scale(double[] x) => Scale(x, guess: 0);

    /// <summary>
    /// Fits, and leaves the loss at its last scale, so that the term's ignored rows are the outliers.
    /// </summary>
    /// <param name="x">A guess on entry, which for a linear model may be all zeros, and the answer on return.</param>
    /// <param name="options">Limits for each solve, the seed, the number of starts and of threads.</param>
    /// <param name="cancellationToken">Ends the fit early, with the best point so far.</param>
    public MmEstimate Solve(double[] x, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        SolveResult effort = default;
        double[] best = [.. Require.Given(x)];
        (double scale, double floor) = (Scale(best), Floor(best));
        bool hasManyRows = _loss.IsAffine && RowSample.Pays(_loss) && options?.Tolerance is null;
        double finest = hasManyRows ? ManyRowsTolerance : SameScale;
        Refine();

        // A point of a smaller scale has a smaller objective at the present one, so a search at that one can find it.
        for (int k = 0; k < MostSearches && Step(search: true, roughness: 0) > OtherMinimum; k++)
        {
            Refine();
        }

        // Every exact fit of most rows has the scale 0, whatever it does with a rare dummy. A search keeps the one that
        // fits the most rows.
        double[] initial = [.. best];
        SolveResult last = Minimise(best, EfficientCutOff, search: scale <= floor, roughness: 0);
        best.CopyTo(x, 0);
        return new(_problem, initial, best, scale, scale > floor)
        {
            Result = cancellationToken.IsCancellationRequested ? last with { Status = SolveStatus.Cancelled } : last,
        };

        // While the scale is falling, a minimum at the present one is worth no more digits than the next will keep.
        void Refine()
        {
            double roughness = FirstRoughness;
            for (int round = 0; round < MostRounds; round++)
            {
                double fall = Step(search: false, roughness);
                if (fall <= SameScale && roughness <= finest)
                {
                    return;
                }

                roughness = Math.Clamp(fall * fall, finest, roughness);
            }
        }

        // Returns the share by which the scale fell.
        double Step(bool search, double roughness)
        {
            if (scale <= floor || cancellationToken.IsCancellationRequested)
            {
                return 0;
            }

            double[] next = [.. best];
            Minimise(next, MScale.CutOff, search, roughness);
            (double before, double after) = (scale, Scale(next, guess: scale));
            if (!(after < before || (double.IsNaN(before) && !double.IsNaN(after))))
            {
                return 0;
            }

            // A fit cannot become exact without a great fall.
            (best, scale, floor) = (next, after, after > before / 2 ? floor : Floor(next));
            return double.IsFinite(before) ? 1 - (after / before) : 1;
        }

        SolveResult Minimise(double[] point, double cutOff, bool search, double roughness)
        {
            double reach = cutOff * Math.Max(scale, floor);
            _loss.Penalty = new(double.IsNormal(reach) ? reach : 1, _loss.Penalty.Lambda);
            Run run = new(options, cancellationToken) { LeastTolerance = roughness };
            run = hasManyRows && cutOff == MScale.CutOff ? run with { Tolerance = finest } : run;
            SolveResult result = _problem.Minimise(point, run, search);
            return effort = result.WithEffortOf(effort) with { Starts = effort.Starts + (search ? result.Starts : 0) };
        }
    }

    private double Scale(double[] x, double guess)
    {
        ReadOnlySpan<double> weights = _loss.Settings.RowWeights.Span;
        var bounds = _problem.Evaluator.Domain.Bounds;
        int rows = weights.Length - weights.Count(0);
        int free =
            Enumerable.Range(0, _problem.Unknowns).Count(j => bounds is null || bounds.Lower[j] < bounds.Upper[j]);
        double target = TensorPrimitives.Sum(weights) * (rows - free) / (2.0 * rows);
        return rows > free
            ? MScale.Of(_loss.Residuals(x), weights, target, guess)
            : throw new ArgumentException(
                Require.Text($"A robust fit needs more rows than its {free} unknowns, but has {rows}."));
    }

    /// <summary>
    /// The scale of an exact fit: a share of what the residuals do when every unknown shrinks a little.
    /// </summary>
    private double Floor(double[] x)
    {
        double[] moved = _loss.Residuals(Array.ConvertAll(x, value => value * (1 - ExactShare)));
        TensorPrimitives.Subtract(moved, _loss.Residuals(x), moved);
        return MScale.Median(moved, _loss.Settings.RowWeights.Span);
    }
}
