using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// A nonconvex term at a point, seen as a choice. A free row, such as an outlier, a knot or a column in use, may have
/// any size. It has a price, or there may be only so many. A bound row is held towards 0 by a parabola.
/// </summary>
internal readonly struct FlatRows
{
    // Rows this small beside the border of the free ones are on their kink.
    private const double KinkShare = 1e-4;

    private readonly double _border, _price, _curvature;

    /// <param name="term">It has been observed.</param>
    /// <param name="sizes">Scratch, one entry a row.</param>
    public FlatRows(Term term, Column sizes)
    {
        (Term, Smoother smoother, int rows) = (term, term.Smoother, 0);
        Column z = term.Sweep.Residuals, weights = term.State.Weights;
        double largest = 0;
        for (int i = 0; i < z.Length; i++)
        {
            sizes[rows] = Math.Abs(z[i]);
            largest = weights[i] > 0 ? Math.Max(largest, sizes[rows++]) : largest;
        }

        Span<double> counted = sizes.Span[..rows];
        double median, reach;
        if (smoother.CouplesRows)
        {
            int bound = Math.Max(rows - smoother.TrimmedRows, 1);
            (MostFree, reach, _border) = (smoother.TrimmedRows, largest, OrderStatistics.Select(counted, bound - 1));
            median = OrderStatistics.Select(counted[..bound], bound / 2);
            _curvature = term.Weight * smoother.Steepness(median) / (median > 0 ? median : 1);
        }
        else
        {
            // A penalty that never turns flat is priced at its largest row.
            reach = double.IsFinite(term.Cap) ? term.Cap : largest;
            (MostFree, _border) = (rows, double.IsFinite(term.Cap) ? reach : KinkShare * reach);
            median = rows > 0 ? OrderStatistics.Select(counted, rows / 2) : 0;
            _price = term.Weight * (smoother.RowValue(reach) - smoother.RowValue(0));
            _curvature = term.Weight * 8 * (smoother.RowValue(reach / 2) - smoother.RowValue(0)) / (reach * reach);
        }

        bool holdsData = term.Settings.DataRows is not null;
        AreHeld = !smoother.IsSmooth && (!holdsData || median <= KinkShare * Math.Min(reach, _border));
        IsValid = _curvature is > 0 and < double.PositiveInfinity
            && (AreHeld || smoother.CouplesRows || double.IsFinite(term.Cap));
    }

    public Term Term { get; }

    /// <summary>Whether there is such a choice.</summary>
    public bool IsValid { get; }

    /// <summary>Whether a bound row belongs on a kink, at 0 exactly, as it does under a sparse penalty.</summary>
    public bool AreHeld { get; }

    public int MostFree { get; }

    /// <summary>The parabola of a row of the mean weight, where it is about to turn free.</summary>
    public double BorderValue =>
        _curvature * _border * _border * Term.Map.Team.Sum(Term.State.Weights) / (2 * Term.Rows);

    /// <summary>Whether it can be such a choice at some point.</summary>
    public static bool Suits(Term term) =>
        term is { IsAffine: true, Width: 1, Weight: > 0, Smoother: { IsConvex: false, IsConstraint: false } }
        && (term.Smoother.CouplesRows
            ? term.Smoother.TrimmedRows > 0
            : double.IsFinite(term.Cap) || !term.Smoother.IsSmooth);

    public bool IsFree(int row) => Math.Abs(Term.Sweep.Residuals[row]) > _border;

    public double Price(int row) => _price * Term.State.Weights[row];

    /// <summary>That of the parabola which meets the penalty halfway to its cap, or at the typical row.</summary>
    public double Curvature(int row) => _curvature * Term.State.Weights[row];

    /// <summary>The bounds on a row that is an unknown.</summary>
    public (double Low, double High) Limits(int row) => Term is { IsBare: true, Map.Domain.Bounds: { } box }
        && Term.Sweep.Derivatives[row] is > 0 and var weight
            ? (weight * box.Lower[row], weight * box.Upper[row])
            : (double.NegativeInfinity, double.PositiveInfinity);
}
