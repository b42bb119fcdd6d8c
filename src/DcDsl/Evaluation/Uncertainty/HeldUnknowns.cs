using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>What bounds and constraints hold at the current point, and not the data.</summary>
internal sealed class HeldUnknowns
{
    // A row is tight within this share of the size of the rows, which is well above what a solve leaves.
    private const double Slack = 1e-7;

    // Each tie is written out a few times, in about 130 MB each.
    private const long MostTieEntries = 1 << 24;

    private readonly Evaluator _sum;
    private readonly List<double[]> _rows = [];
    private readonly TieBasis _basis;

    private HeldUnknowns(Evaluator sum)
    {
        _sum = sum;
        bool[] held = Marks = [.. Enumerable.Range(0, sum.Unknowns).Select(j => sum.Bounds?.IsAtBound(j) == true)];
        foreach (Term term in sum.Constraints.Terms.Where(term => term.Weight > 0))
        {
            Add(term);
        }

        Marks = [.. held];
        sum.Spheres?.MarkPivots(Marks);
        _basis = new(AreTooMany ? [] : _rows, Marks);
        Constrained = [.. held.Select((isHeld, j) => isHeld || _basis.Fixes(j))];
    }

    /// <summary>
    /// The unknowns that take no column: those that are held by themselves, and a pivot of each sphere.
    /// </summary>
    public bool[] Marks { get; }

    /// <summary>The unknowns that are held by themselves, or that the ties leave no freedom.</summary>
    public bool[] Constrained { get; }

    /// <summary>Independent rows that span the gradients of the equalities.</summary>
    public double[][] Ties => _basis.Rows;

    /// <summary>Whether the ties are more than can be written out.</summary>
    public bool AreTooMany => (long)_rows.Count * _sum.Unknowns > MostTieEntries;

    public static HeldUnknowns Find(Evaluator sum) => new(sum);

    /// <summary>Clears the entries of the unknowns that take no column.</summary>
    public void Mask(Column v)
    {
        for (int j = 0; j < v.Length; j++)
        {
            v[j] = Marks[j] ? 0 : v[j];
        }
    }

    private void Add(Term term)
    {
        term.State.Scales.Span.Fill(1);
        term.Observe(0);
        double magnitude = Magnitude(term);
        (RowState rows, Smoother set) = (term.Smoother.ByRow(term.State), term.Smoother.OfRows);
        int[] counted = [.. Enumerable.Range(0, term.Rows).Where(i => term.Settings.RowWeights[i] > 0)];
        double[] values = rows.Residuals.Span.ToArray();
        if (term is { BoxedPenalty: Simplex simplex, Width: 1 })
        {
            Array.ForEach(Array.FindAll(counted, i => values[i] <= Slack * simplex.Total), i => Press(term, i));
            Tie(term, [.. counted.Select(i => (i, 1.0))]);
        }
        else if (set.CouplesRows)
        {
            rows.Team.Scale(1 + Slack, rows.Residuals, rows.Residuals);
            Marks.AsSpan(0, set.Violation(rows) > 0 ? Marks.Length : 0).Fill(true);
        }
        else
        {
            foreach (int i in counted)
            {
                double slack = Math.Max(Slack * Math.Max(magnitude, Math.Abs(values[i])), Simd.Tiny);
                (bool isLow, bool isHigh) = (IsOutside(values[i] - slack), IsOutside(values[i] + slack));
                if (isLow && isHigh && !term.IsOnIdentity)
                {
                    Equate(term, i, isZero: Math.Abs(values[i]) <= slack);
                }
                else if (isLow || isHigh)
                {
                    Press(term, i);
                }
            }
        }

        bool IsOutside(double z) => set.ConvexProx(z, 1) != z;
    }

    /// <summary>The root mean square of the products that add up to an observed row.</summary>
    private double Magnitude(Term term)
    {
        (Column weights, Column squares) = (term.Sweep.Adjoint, _sum.Gradient);
        _sum.Team.Multiply(1, term.Sweep.Derivatives, term.Sweep.Derivatives, weights);
        new Jacobian(term.Map).ColumnSquares(weights, squares);
        return Math.Sqrt(_sum.Team.Dot(squares, _sum.X, _sum.X) / term.Length);
    }

    /// <summary>
    /// A tight row on x itself holds its unknown. Any other inequality ties unknowns together only because this noise
    /// made it tight; errors with that taken as known would be too small, so it counts as holding all.
    /// </summary>
    private void Press(Term term, int row) => (term.IsOnIdentity ? Marks.AsSpan(row, 1) : Marks).Fill(true);

    /// <summary>A vector of length 0 has each component tied, and any other only its length.</summary>
    private void Equate(Term term, int row, bool isZero)
    {
        int[] places = [.. Enumerable.Range(0, term.Width).Select(c => (c * term.Rows) + row)];
        if (isZero)
        {
            Array.ForEach(places, at => Tie(term, [(at, 1)]));
        }
        else
        {
            Tie(term, [.. places.Select(at => (at, term.Sweep.Residuals[at]))]);
        }
    }

    /// <summary>Adds the gradient of a combination of the observed rows.</summary>
    private void Tie(Term term, (int At, double Factor)[] combination)
    {
        if (!AreTooMany)
        {
            _sum.Team.Clear(term.Sweep.Adjoint);
            _sum.Team.Clear(_sum.Gradient);
            foreach ((int at, double factor) in combination)
            {
                term.Sweep.Adjoint[at] = factor * term.Sweep.Derivatives[at];
            }

            term.AddGradient(_sum.Gradient);
            _rows.Add(_sum.Gradient.Span.ToArray());
        }
    }
}
