using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Least squares on a random subset of a term's rows, then twice on the rows that fit best.</summary>
internal sealed class SubsetFit
{
    private const int Concentrations = 2;
    private const int CurvedSteps = 12;

    // A subset's fit is only a start, so its damping is crude, and it ends on the first step that gains this little.
    private const double FirstDamping = 1e-4;
    private const double DampingFall = 10;
    private const double DampingRise = 30;
    private const double LeastGain = 1e-3;

    // Ends the draw where nearly every row has a weight of 0.
    private const int MostDrawsPerUnknown = 100;

    // A third of the subsets keep the guess at a curve, and a third each scatter it by about so many decades.
    private const double NearDecades = 1.5;
    private const double FarDecades = 3.5;
    private const double ScatteredShare = 0.6;
    private const double FlippedShare = 0.1;

    private readonly Evaluator _sum;
    private readonly Term _term;
    private readonly DenseSolver _solver;
    private readonly Column _scales;
    private readonly Column _chosen;
    private readonly Column _sizes;
    private readonly TopSplit _split;

    public SubsetFit(Evaluator sum, int main)
    {
        (_sum, _term, _scales) = (sum, sum.Terms[main], Column.Allocate(sum.Unknowns));
        (_chosen, _sizes, _split) = (Column.Allocate(_term.Length), Column.Allocate(_term.Length), new(_term.Length));
        _solver = new DenseSolver([new(new Jacobian(_term.Map), _sizes)], sum.Unknowns);
    }

    /// <summary>
    /// Writes the best point that it passes, and returns its objective. Subset 0 is none, 1 is all, and 2 the
    /// more central half of the rows of a matrix.
    /// </summary>
    public double Fit(Column guess, int subset, int seed, Column result)
    {
        _sum.X.CopyFrom(guess);
        if (!_term.IsAffine && subset > 2 && subset % 3 != 0)
        {
            Scatter(subset, seed);
        }

        _sum.MoveIn();
        if (subset > 0)
        {
            Choose(subset, seed);
            LeastSquares();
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

            Concentrate();
            LeastSquares();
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

        if (subset == 2 && _term.Map is { IsOperator: true, Matrix: { } matrix })
        {
            ChooseCentral(matrix);
            return;
        }

        var random = new SplitMix(seed, subset);
        _chosen.Span.Clear();
        int fewest = Team.Count(_sum.Unknowns, _term.Width);
        int wanted = _term.IsAffine ? fewest : Math.Min(2 * fewest, _term.Rows / 2);
        for (int tries = 0; wanted > 0 && tries < MostDrawsPerUnknown * _sum.Unknowns; tries++)
        {
            int row = random.Below(_term.Rows);
            wanted -= _chosen[row] == 0 && weights[row] > 0 ? 1 : 0;
            for (int at = row; at < _chosen.Length; at += _term.Rows)
            {
                _chosen[at] = weights[row];
            }
        }
    }

    /// <summary>
    /// A guess at a curve can be decades off, so about half of its entries get another size, a few a sign.
    /// </summary>
    private void Scatter(int subset, int seed)
    {
        var random = new SplitMix(~seed, subset);
        foreach (ref double entry in _sum.X.Span)
        {
            double factor = Math.Pow(10, (subset % 3 == 1 ? NearDecades : FarDecades) * random.Normal());
            bool changes = random.Uniform() < ScatteredShare, flips = random.Uniform() < FlippedShare;
            entry = changes ? (entry == 0 ? 1 : entry) * (flips ? -factor : factor) : entry;
        }
    }

    /// <summary>With many columns hardly any random subset is clean, but rows of high leverage can be seen.</summary>
    private void ChooseCentral(Matrix matrix)
    {
        Column distances = _term.Sweep.Adjoint, weights = _term.Settings.RowWeights;
        _sum.Team.Clear(distances);
        for (int j = 0; j < matrix.Columns; j++)
        {
            matrix.CopyColumn(j, _sizes.Span);
            _chosen.CopyFrom(_sizes);
            _sum.Team.Shift(-OrderStatistics.Select(_chosen.Span, _term.Length / 2), _sizes);
            double spread = OrderStatistics.TypicalSize(_sizes, weights);
            for (int i = 0; i < _term.Length && spread > 0; i++)
            {
                distances[i] += _sizes[i] / spread * (_sizes[i] / spread);
            }
        }

        _chosen.CopyFrom(distances);
        double border = OrderStatistics.Select(_chosen.Span, _term.Length / 2);
        for (int i = 0; i < _term.Length; i++)
        {
            _chosen[i] = distances[i] <= border ? weights[i] : 0;
        }
    }

    // The residuals are those that the objective has just read.
    private void Concentrate()
    {
        Column weights = _term.Settings.RowWeights, z = _term.Smoother.ByRow(_term.State).Residuals;
        int rows = _term.Length, counted = 0;
        for (int i = 0; i < rows; i++)
        {
            _sizes[i] = weights[i] > 0 ? Math.Abs(z[i % z.Length]) : 0;
            counted += weights[i] > 0 ? 1 : 0;
        }

        int trimmed = _term.Width * _term.Smoother.TrimmedRows;
        _split.Find(_sizes, Math.Max(trimmed > 0 ? trimmed : (counted - _sum.Unknowns) / 2, 0));
        for (int i = 0; i < rows; i++)
        {
            _chosen[i] = _sizes[i] <= _split.Below ? weights[i] : 0;
        }
    }

    private void LeastSquares()
    {
        Sweep sweep = _term.Sweep;
        double damping = _term.IsAffine ? 0 : FirstDamping;
        for (int step = 0; step < (_term.IsAffine ? 1 : CurvedSteps); step++)
        {
            double before = Squares(0);
            _sum.Team.Multiply(1, _chosen, sweep.Derivatives, _sizes);
            _sum.Team.Multiply(-1, _sizes, sweep.Residuals, sweep.Adjoint);
            _sum.Team.Multiply(1, _sizes, sweep.Derivatives, _sizes);
            _sum.Direction.Span.Clear();
            _term.Map.AddTranspose(sweep.Adjoint, _sum.Direction);
            _solver.Forget();
            _solver.Assemble();
            _solver.WriteDiagonal(_scales);
            _sum.Team.Scale(damping, _scales, _scales);
            _solver.Factor(_scales);
            _solver.Solve(_sum.Direction);
            _sum.Aim();
            double after = Squares(1);
            if (after <= before)
            {
                _sum.Advance(1);
                damping /= DampingFall;
                step = after > (1 - LeastGain) * before ? CurvedSteps : step;
            }
            else
            {
                _sum.Move();
                damping *= DampingRise;
            }
        }
    }

    private double Squares(double step)
    {
        _term.Read(step);
        return _sum.Team.Dot(_chosen, _term.Sweep.Residuals, _term.Sweep.Residuals);
    }
}
