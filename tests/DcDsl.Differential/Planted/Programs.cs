using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;

namespace DcDsl.Differential.Planted;

/// <summary>An answer and its multipliers on a layout, from which the prices and the limits follow.</summary>
internal sealed class Programs
{
    private readonly Draw _draw;
    private readonly Layout _layout;
    private readonly double[] _lower, _upper, _point;

    // Of the fit, the equations, the ceilings and the bounds.
    private readonly double[] _residuals, _balances, _pulls, _presses;

    // How far each ceiling is from holding, where it does not pull.
    private readonly double[] _slacks;

    public Programs(Draw draw, Layout layout)
    {
        (_draw, _layout, _point) = (draw, layout, [.. layout.Point]);
        _lower = [.. _point.Select(_ => draw.Chance(0.1) ? double.NegativeInfinity : 0)];
        _upper = [.. _point.Select(x => draw.Chance(0.8) ? double.PositiveInfinity : x + draw.Between(0, 3))];
        (_residuals, _balances) = (new double[layout.Fit.Rows], new double[layout.Equations.Rows]);
        (_pulls, _slacks) = (new double[layout.Ceilings.Rows], new double[layout.Ceilings.Rows]);
        _presses = new double[_point.Length];
        Redraw(1);
    }

    /// <summary>Moves the answer by about a size, and redraws a share of the multipliers and the active set.</summary>
    public void Drift(double size, double share)
    {
        for (int j = 0; j < _point.Length; j++)
        {
            bool moves = (_point[j] != _lower[j] && _point[j] != _upper[j]) || _draw.Chance(share);
            _point[j] = Math.Clamp(_point[j] + (moves ? size * Signed() : 0), _lower[j], _upper[j]);
        }

        Redraw(share);
    }

    /// <param name="family">The first word of its description.</param>
    /// <param name="far">Gives what stands for no bound, and for about half of the limits that do not hold.</param>
    public Plant Make(string family, Func<double>? far = null)
    {
        (double[] units, Goal goal) = (_layout.Units, _layout.Goal);
        double[] x = [.. _point.Zip(units, (value, unit) => value * unit)];
        double[] z = goal == Goal.Linear ? new double[_residuals.Length] : [.. _residuals];
        double[] slopes = goal == Goal.Absolute ? [.. z.Select(value => value == 0 ? 0.5 : Math.Sign(value))] : z;
        double[] gradient = [.. _presses.Select((press, j) => Press(j, press) / units[j])];
        Subtract(_layout.Equations, PerUnit(_layout.Equations, _balances), gradient);
        Subtract(_layout.Ceilings, PerUnit(_layout.Ceilings, _pulls), gradient);
        double[] prices = [.. gradient.Select((slope, j) => goal == Goal.Distance ? slope - x[j] : slope)];
        Subtract(_layout.Fit, slopes, prices);

        var fit = new Part(
            new(goal == Goal.Absolute ? Kind.L1 : Kind.Squared),
            _layout.Fit,
            Sides(_layout.Fit, x, i => -z[i]),
            [.. z.Select(_ => goal == Goal.Linear ? 0.0 : 1)]);
        Limit[] limits =
        [
            Limit.OnEveryRow(_layout.Equations, 0, 0) with { Sides = Sides(_layout.Equations, x, _ => 0) },
            Limit.OnEveryRow(_layout.Ceilings, double.NegativeInfinity, 0) with
            {
                Sides = Sides(_layout.Ceilings, x, i => _slacks[i] > 0 && far is not null && _draw.Chance(0.5)
                    ? far()
                    : _slacks[i] * Size(_layout.Ceilings, i)),
            },
        ];
        return new($"{family} {_layout}", goal, fit, x, z, slopes)
        {
            Prices = prices,
            Gradient = gradient,
            Region = new(Ends(_lower), Ends(_upper), limits, units, IsEmpty: false),
        };

        double[] Ends(double[] ends) => [.. ends.Select((end, j) =>
            double.IsInfinity(end) && far is not null ? Math.CopySign(far(), end) : end * units[j])];
    }

    private static double[] Sides(RowMatrix matrix, double[] x, Func<int, double> more) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(i => DoubleDouble.Residual(matrix, i, x, 0) + more(i))];

    private static void Subtract(RowMatrix matrix, double[] slopes, double[] sum)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            foreach ((int column, double value) in matrix.Row(i))
            {
                sum[column] -= slopes[i] * value;
            }
        }
    }

    /// <summary>A power of 2 near the largest term of a row.</summary>
    private double Size(RowMatrix matrix, int row) => Math.ScaleB(1, matrix.Row(row)
        .Select(entry => Math.ILogB(entry.Value * _layout.Units[entry.Column])).DefaultIfEmpty().Max());

    private double[] PerUnit(RowMatrix matrix, double[] values) => [.. values.Select((y, i) => y / Size(matrix, i))];

    private double Press(int j, double size) => _point[j] == _lower[j] ? size : _point[j] == _upper[j] ? -size : 0;

    private void Redraw(double share)
    {
        Renew(_residuals, _ => Signed());
        Renew(_balances, _ => Signed());
        Renew(_presses, _ => Math.Abs(Signed()));
        Renew(_pulls, i => (_slacks[i] = _draw.Chance(0.5) ? Math.Abs(Signed()) : 0) > 0 ? 0 : Math.Abs(Signed()));

        void Renew(double[] values, Func<int, double> next)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = _draw.Chance(share) ? next(i) : values[i];
            }
        }
    }

    /// <summary>Often 0, so that many a limit holds without pulling.</summary>
    private double Signed() => _draw.Chance(0.25)
        ? 0
        : Math.ScaleB(_draw.Between(-32, 32) / 8.0, _draw.Between(-_layout.Spread, _layout.Spread));
}
