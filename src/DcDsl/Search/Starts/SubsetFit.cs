using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Least squares on a random subset of a term's rows, then twice on the rows that fit best.</summary>
internal sealed class SubsetFit
{
    private const int Concentrations = 2;
    private const int CurvedSteps = 12;

    // A half of the rows still has its share of wild ones, whose residuals are over so many medians.
    private const double WildMedians = 4;

    // A guess may be far from a subset's fit, so the steps begin cautiously.
    private const double FirstDamping = 1e-4;

    // After none and all, the subsets of a matrix are its central half, the two halves along its first principal
    // component, and four along its sensitive directions. The rest are random.
    private const int Central = 2, FirstPrincipal = 3, FirstSensitive = 5, FirstRandom = 9;

    private readonly Evaluator _sum;
    private readonly Term _term;
    private readonly LeastSquaresFit _fit;
    private readonly Column _chosen;
    private readonly Column _sizes;
    private readonly TopSplit _split;
    private readonly int[] _drawn;
    private readonly Outlyingness? _outlyingness;

    public SubsetFit(Evaluator sum, int main)
    {
        (_sum, _term, _fit) = (sum, sum.Terms[main], LeastSquaresFit.For(sum, sum.Terms[main]));
        (_chosen, _sizes, _split) = (Column.Allocate(_term.Length), Column.Allocate(_term.Length), new(_term.Length));
        int fewest = Team.Count(sum.Unknowns, _term.Width);
        _drawn = new int[_term.IsAffine ? fewest : Math.Min(2 * fewest, _term.Rows / 2)];
        _outlyingness =
            _term.Map is { IsOperator: true, Matrix: { } matrix } ? new(sum.Team, _term.Length, matrix.Columns) : null;
    }

    /// <summary>
    /// Writes the best point that it passes, and returns its objective. Subset 0 is none, and 1 is all. A third of the
    /// random ones keep the guess at a curve.
    /// </summary>
    public double Fit(Column guess, int subset, int seed, Column result)
    {
        _sum.X.CopyFrom(guess);
        if (!_term.IsAffine && subset > 2 && subset % 3 != 0)
        {
            var random = new SplitMix(~seed, subset);
            Scatter.Apply(_sum.X.Span, isFar: subset % 3 == 2, ref random);
        }

        _sum.MoveIn();
        if (subset > 0)
        {
            Choose(subset, seed);
            _fit.Run(_chosen, CurvedSteps, FirstDamping);
        }

        double best = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            double objective = _sum.Objective();
            if (objective < best)
            {
                best = objective;
                result.CopyFrom(_sum.X);
            }

            if (round == Concentrations || !double.IsFinite(objective))
            {
                return best;
            }

            Concentrate(_term.Smoother.TrimmedRows);
            _fit.Run(_chosen, CurvedSteps, FirstDamping);
        }
    }

    private void Choose(int subset, int seed)
    {
        Column weights = _term.Settings.RowWeights;
        if (subset == 1)
        {
            _chosen.CopyFrom(weights);
            return;
        }

        if (subset < FirstSensitive && _term.Map.Matrix is { } matrix && _outlyingness is not null)
        {
            if (subset == Central)
            {
                _outlyingness.WriteDistances(matrix, weights, _sizes);
            }
            else
            {
                _outlyingness.WriteComponents(matrix, weights, _sizes);
            }

            ChooseHalf(isLower: subset <= FirstPrincipal);
            return;
        }

        if (subset is >= FirstSensitive and < FirstRandom && _fit is AffineFit affine && _term.Width == 1)
        {
            ChooseSide(affine, subset - FirstSensitive);
            return;
        }

        var random = new SplitMix(seed, subset);
        _chosen.Span.Clear();
        RowSample.DrawFew(_drawn, _term, ref random);
        foreach (int row in _drawn)
        {
            for (int at = row; at < _chosen.Length; at += _term.Rows)
            {
                _chosen[at] = weights[row];
            }
        }
    }

    /// <summary>
    /// A group of bad rows can draw a fit through itself, and then shows in no residual. But it lies at one end of the
    /// direction which the rows that fit worse, or those that fit better, determine least. So this keeps the half of
    /// the rows at one end of such a direction, after Peña and Yohai's principal sensitivity components (1999).
    /// </summary>
    private void ChooseSide(AffineFit fit, int variant)
    {
        Column weights = _term.Settings.RowWeights;
        _chosen.CopyFrom(weights);
        for (int round = 0; round < Concentrations; round++)
        {
            fit.Run(_chosen, CurvedSteps, FirstDamping);
            if (!double.IsFinite(_sum.Objective()))
            {
                return;
            }

            Concentrate(trimmed: 0);
        }

        if (variant < 2)
        {
            _sum.Team.Add(weights, -1, _chosen, _chosen);
        }

        fit.ProjectOnWeakest(_chosen, _sizes);
        ChooseHalf(isLower: variant % 2 == 0);
    }

    /// <summary>Chooses the rows on one side of the median of the sizes, less those that their fit misses.</summary>
    private void ChooseHalf(bool isLower)
    {
        for (int i = 0; i < _term.Length; i++)
        {
            _chosen[i] = _sizes[i] = double.IsNaN(_sizes[i]) ? 0 : isLower ? _sizes[i] : -_sizes[i];
        }

        double border = OrderStatistics.Select(_chosen.Span, _term.Length / 2);
        for (int i = 0; i < _term.Length; i++)
        {
            _chosen[i] = _sizes[i] <= border ? _term.Settings.RowWeights[i] : 0;
        }

        for (int round = 0; round < Concentrations; round++)
        {
            _fit.Run(_chosen, CurvedSteps, FirstDamping);
            _term.Read(0);
            double farthest = WildMedians * OrderStatistics.TypicalSize(_term.Sweep.Residuals, _chosen);
            ChosenRows.Within(_term, farthest, _term.Sweep.Residuals, _chosen, _chosen);
        }
    }

    /// <summary>Leaves out so many rows, or if 0 about half, by the residuals that the objective has read.</summary>
    private void Concentrate(int trimmed)
    {
        Column weights = _term.Settings.RowWeights, z = _term.Smoother.ByRow(_term.State).Residuals;
        Column sizes = _sizes.Slice(0, _term.Rows);
        int counted = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = weights[i] > 0 ? Math.Abs(z[i]) : 0;
            counted += weights[i] > 0 ? _term.Width : 0;
        }

        _split.Find(sizes, Math.Max(trimmed > 0 ? trimmed : (counted - _sum.Unknowns) / (2 * _term.Width), 0));
        ChosenRows.Within(_term, _split.Below, sizes, weights, _chosen);
    }
}
