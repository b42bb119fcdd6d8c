namespace DcDsl.Solvers;

/// <summary>Least squares on a random subset of a term's rows, then twice on the rows that fit best.</summary>
internal sealed class SubsetFit(Composite sum, int main)
{
    private const int Concentrations = 2;
    private const int CurvedSteps = 12;

    private readonly Term _term = sum.Terms[main];
    private readonly SymmetricMatrix _gram = new(sum.Unknowns);
    private readonly Column _scales = Column.Allocate(sum.Unknowns);
    private readonly Column _chosen = Column.Allocate(sum.Terms[main].Rows);
    private readonly Column _sizes = Column.Allocate(sum.Terms[main].Rows);
    private readonly TopSplit _split = new(sum.Terms[main].Rows);

    /// <summary>
    /// Writes the best point that it passes, and returns its objective. Subset 0 is none, 1 is all, and 2 the
    /// more central half of the rows of a matrix.
    /// </summary>
    public double Fit(Column guess, int subset, int seed, Column result)
    {
        sum.X.CopyFrom(guess);
        if (!_term.IsAffine && subset > 2 && subset % 3 != 0)
        {
            Scatter(subset, seed);
        }

        sum.Move();
        if (subset > 0)
        {
            Choose(subset, seed);
            LeastSquares();
        }

        double best = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            double objective = sum.Objective();
            if (objective < best)
            {
                best = objective;
                result.CopyFrom(sum.X);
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

        if (subset == 2 && _term.Map is LinearMap { Matrix: { } matrix })
        {
            ChooseCentral(matrix);
            return;
        }

        var random = new SplitMix(seed, subset);
        _chosen.Span.Clear();
        int wanted = _term.IsAffine ? sum.Unknowns : Math.Min(2 * sum.Unknowns, _term.Rows / 2);
        for (int tries = 0; wanted > 0 && tries < 100 * sum.Unknowns; tries++)
        {
            int row = random.Below(_term.Rows);
            wanted -= _chosen[row] == 0 && weights[row] > 0 ? 1 : 0;
            _chosen[row] = weights[row];
        }
    }

    /// <summary>
    /// A guess at a curve can be decades off, so about half of its entries get another size, a few a sign.
    /// </summary>
    private void Scatter(int subset, int seed)
    {
        var random = new SplitMix(~seed, subset);
        foreach (ref double entry in sum.X.Span)
        {
            double factor = Math.Pow(10, (subset % 3 == 1 ? 1.5 : 3.5) * random.Normal());
            bool changes = random.Uniform() < 0.6, flips = random.Uniform() < 0.1;
            entry = changes ? (entry == 0 ? 1 : entry) * (flips ? -factor : factor) : entry;
        }
    }

    /// <summary>With many columns hardly any random subset is clean, but rows of high leverage can be seen.</summary>
    private void ChooseCentral(Matrix matrix)
    {
        Column distances = _term.Sweep.Adjoint, weights = _term.Settings.RowWeights;
        sum.Team.Clear(distances);
        for (int j = 0; j < matrix.Columns; j++)
        {
            matrix.CopyColumn(j, _sizes.Span);
            _chosen.CopyFrom(_sizes);
            sum.Team.Shift(-OrderStatistics.Select(_chosen.Span, _term.Rows / 2), _sizes);
            double spread = OrderStatistics.TypicalSize(_sizes, weights);
            for (int i = 0; i < _term.Rows && spread > 0; i++)
            {
                distances[i] += _sizes[i] / spread * (_sizes[i] / spread);
            }
        }

        _chosen.CopyFrom(distances);
        double border = OrderStatistics.Select(_chosen.Span, _term.Rows / 2);
        for (int i = 0; i < _term.Rows; i++)
        {
            _chosen[i] = distances[i] <= border ? weights[i] : 0;
        }
    }

    // The residuals are those that the objective has just read.
    private void Concentrate()
    {
        Column weights = _term.Settings.RowWeights, z = _term.Sweep.Residuals;
        int rows = _term.Rows, counted = 0;
        for (int i = 0; i < rows; i++)
        {
            _sizes[i] = weights[i] > 0 ? Math.Abs(z[i]) : 0;
            counted += weights[i] > 0 ? 1 : 0;
        }

        _split.Find(
            _sizes, Math.Max(_term.Smoother.TrimmedRows is > 0 and int k ? k : (counted - sum.Unknowns) / 2, 0));
        for (int i = 0; i < rows; i++)
        {
            _chosen[i] = _sizes[i] <= _split.Below ? weights[i] : 0;
        }
    }

    private void LeastSquares()
    {
        Sweep sweep = _term.Sweep;
        double damping = _term.IsAffine ? 0 : 1e-4;
        for (int step = 0; step < (_term.IsAffine ? 1 : CurvedSteps); step++)
        {
            double before = Squares(0);
            sum.Team.Multiply(1, _chosen, sweep.Derivatives, _sizes);
            sum.Team.Multiply(-1, _sizes, sweep.Residuals, sweep.Adjoint);
            sum.Team.Multiply(1, _sizes, sweep.Derivatives, _sizes);
            sum.Direction.Span.Clear();
            _term.Map.AddTranspose(sweep.Adjoint, sum.Direction);
            _gram.Clear();
            _term.Map.AddGram(_sizes, _gram);
            _gram.WriteDiagonal(_scales);
            _gram.Factor(damping, _scales);
            _gram.Solve(sum.Direction);
            sum.Aim();
            double after = Squares(1);
            if (after <= before)
            {
                sum.Advance(1);
                damping /= 10;
                step = after > 0.999 * before ? CurvedSteps : step;
            }
            else
            {
                sum.Move();
                damping *= 30;
            }
        }
    }

    private double Squares(double step)
    {
        _term.Read(step);
        return sum.Team.Dot(_chosen, _term.Sweep.Residuals, _term.Sweep.Residuals);
    }
}
