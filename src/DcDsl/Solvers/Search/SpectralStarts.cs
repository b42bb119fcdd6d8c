namespace DcDsl.Solvers;

/// <summary>
/// For intensities: the leading eigenvector of Aᵀ·diag(T)·A, with T a bounded function of b so that no outlier
/// dominates. Later starts take fewer power steps, and so are more random.
/// </summary>
internal sealed class SpectralStarts(Term term, int main) : StartSource
{
    // The median of the square of a standard normal variable.
    private const double MedianSquare = 0.4549;
    private const double OutlierRatio = 9;
    private const double DampedShare = 0.9;

    private readonly Column _rowScores = Column.Allocate(term.Rows);
    private readonly Column _inverseSquares = Column.Allocate(term.Map.Line.Unknowns);
    private double _meanIntensity;

    public override int DefaultCount => 30;

    public override int Prepare(Column guess, in Run run, int count)
    {
        Line line = term.Map.Line;
        Column weights = term.Settings.RowWeights, residuals = term.Sweep.Residuals, u = term.Map.Point;
        term.Read(0);
        for (int i = 0; i < term.Rows; i++)
        {
            _rowScores[i] = (u[i] * u[i]) - residuals[i];
        }

        _meanIntensity = OrderStatistics.TypicalSize(_rowScores, weights) / MedianSquare;
        double offset = Math.Max(Math.Sqrt(2.0 * term.Rows / line.Unknowns) - 1, 0.1);
        for (int i = 0; i < term.Rows; i++)
        {
            double c = Math.Max(_rowScores[i], 0) / _meanIntensity;
            _rowScores[i] = c <= OutlierRatio && weights[i] > 0 ? Math.Max((c - 1) / (c + offset), -1) : 0;
        }

        term.Map.ColumnSquares(weights, !term.Settings.HasRowWeights, _inverseSquares);
        double meanWeight = line.Team.Sum(weights) / term.Rows;
        foreach (ref double square in _inverseSquares.Span)
        {
            square = square > 0 ? meanWeight / square : 0;
        }

        return count;
    }

    public override void Write(int index, int seed, Composite sum)
    {
        var random = new SplitMix(seed, index);
        RowMap map = sum.Terms[main].Map;
        Column x = sum.X, image = sum.Terms[main].Sweep.Adjoint, product = sum.Direction;
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = random.Normal() * Math.Sqrt(_inverseSquares[j]);
        }

        Column previous = sum.Gradient;
        sum.Team.Clear(previous);
        int steps = index == 0 ? 16 : index % 3 * 4;
        for (int step = 0; ; step++)
        {
            map.Image(x, image);
            double squares = sum.Team.Dot(image, image);
            double scale = squares > 0 ? Math.Sqrt(_meanIntensity * term.Rows / squares) : 0;
            if (step == steps)
            {
                // Outliers inflate the median. A start that is too short is drawn out along the rows that agree.
                sum.Team.Scale(scale * (index == 0 ? 0.8 : 0.2), x, x);
                return;
            }

            // The shift of one half makes the largest eigenvalue the dominant one. Momentum damps those below a share
            // of the present estimate as a Chebyshev polynomial would.
            double damped = DampedShare * (0.5 + (sum.Team.Dot(_rowScores, image, image) / squares));
            sum.Team.Multiply(scale, _rowScores, image, image);
            sum.Team.Clear(product);
            map.AddTranspose(image, product);
            sum.Team.Multiply(1, _inverseSquares, product, product);
            sum.Team.Add(product, squares > 0 ? -scale * damped * damped / 4 : 0, previous, product);
            sum.Team.Scale(scale, x, previous);
            sum.Team.Add(product, 0.5, previous, x);
        }
    }
}
