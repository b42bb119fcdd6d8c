using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Estimates x from b ≈ (Ax)², with each intensity multiplied by a gain. No outlier can dominate.</summary>
internal sealed class Spectrum(int rows, int unknowns)
{
    // The median of the square of a standard normal variable.
    private const double MedianSquare = 0.4549;
    private const double OutlierRatio = 9;
    private const double DampedShare = 0.9;
    private const int AmplitudeSteps = 100;

    // Keeps the scores bounded where the rows are too few for the formula's own offset to be positive.
    private const double LeastOffset = 0.1;

    // A row's weight is halved where its squared error is this many times the typical one.
    private const double HalvingRatio = 4;

    private readonly Column _scores = Column.Allocate(rows);
    private readonly Column _inverseSquares = Column.Allocate(unknowns);
    private double _meanIntensity;

    /// <summary>Set these before <see cref="Prepare"/>. A row with 0 is left out.</summary>
    public Column Gains { get; } = Column.Allocate(rows);

    public void Prepare(RowMap map, Column intensities, bool uniform)
    {
        map.Team.Multiply(1, Gains, intensities, _scores);
        _meanIntensity = OrderStatistics.TypicalSize(_scores, Gains) / MedianSquare;
        double offset = Math.Max(Math.Sqrt(2.0 * rows / unknowns) - 1, LeastOffset);
        for (int i = 0; i < rows; i++)
        {
            double c = _scores[i] / _meanIntensity;
            _scores[i] = c <= OutlierRatio ? Gains[i] * Math.Max((c - 1) / (c + offset), -1) : 0;
        }

        map.ColumnSquares(Gains, uniform, _inverseSquares);
        foreach (ref double square in _inverseSquares.Span)
        {
            square = square > 0 ? 1 / square : 0;
        }
    }

    /// <summary>A random x in which every column counts alike.</summary>
    public void Draw(Column x, ref SplitMix random)
    {
        for (int j = 0; j < unknowns; j++)
        {
            x[j] = random.Normal() * Math.Sqrt(_inverseSquares[j]);
        }
    }

    /// <summary>
    /// Takes power steps from a random X towards the leading eigenvector of Aᵀ·diag(scores)·A, and gives it a share of
    /// the length that the intensities suggest.
    /// </summary>
    public void Estimate(Evaluator sum, Term term, int steps, double share, ref SplitMix random)
    {
        Column x = sum.X, image = term.Sweep.Adjoint, product = sum.Direction, previous = sum.Gradient;
        Draw(x, ref random);
        sum.Team.Clear(previous);
        for (int step = 0; ; step++)
        {
            term.Map.Image(x, image);
            double squares = sum.Team.Dot(Gains, image, image);
            double scale = squares > 0 ? Math.Sqrt(_meanIntensity * rows / squares) : 0;
            if (step == steps || scale == 0)
            {
                sum.Team.Scale(scale * share, x, x);
                return;
            }

            // The shift of one half makes the largest eigenvalue the dominant one. Momentum damps those below a share
            // of the present estimate as a Chebyshev polynomial would.
            double damped = DampedShare * (0.5 + (sum.Team.Dot(_scores, image, image) / squares));
            sum.Team.Multiply(scale, _scores, image, image);
            Pull(sum, term.Map, image, product);
            sum.Team.Add(product, -scale * damped * damped / 4, previous, product);
            sum.Team.Scale(scale, x, previous);
            sum.Team.Add(product, 0.5, previous, x);
        }
    }

    /// <summary>Moves X by reweighted gradient steps on |Ax| − √b, in which far rows count less and less.</summary>
    public void FitAmplitudes(Evaluator sum, Term term, Column intensities)
    {
        Column u = term.State.Slopes, errors = term.Sweep.Residuals, work = term.Sweep.Adjoint;
        Column weights = term.State.Multipliers;
        term.Map.Image(sum.X, u);
        for (int step = 0; step < AmplitudeSteps; step++)
        {
            for (int i = 0; i < rows; i++)
            {
                errors[i] = Math.CopySign(Math.Sqrt(intensities[i]), u[i]) - u[i];
                work[i] = Gains[i] * errors[i] * errors[i];
            }

            double typical = OrderStatistics.TypicalSize(work, Gains, (2 * OrderStatistics.FewSamples) + 1);
            for (int i = 0; i < rows; i++)
            {
                weights[i] = Gains[i] / (1 + (work[i] / (HalvingRatio * typical)));
                errors[i] *= weights[i];
            }

            Pull(sum, term.Map, errors, sum.Direction);
            term.Map.Image(sum.Direction, work);
            double length = sum.Team.Dot(errors, work) / sum.Team.Dot(weights, work, work);
            if (!double.IsFinite(length))
            {
                return;
            }

            sum.Team.Add(sum.X, length, sum.Direction, sum.X);
            sum.Team.Add(u, length, work, u);
        }
    }

    /// <summary>Aᵀy, with each entry over its column's squared norm.</summary>
    private void Pull(Evaluator sum, RowMap map, Column y, Column result)
    {
        sum.Team.Clear(result);
        map.AddTranspose(y, result);
        sum.Team.Multiply(1, _inverseSquares, result, result);
    }
}
