using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Maps;

/// <summary>The point and the direction that all terms of a problem share, and how a step moves the point.</summary>
internal sealed class Domain(int features, bool intercept, BlockLayout? layout = null)
{
    // An unknown that is passing through 0 must not shrink a finite difference to nothing.
    private const double SmallestSize = 1e-4;

    private ActiveSet? _storage;

    public Team Team { get; } = new();

    /// <summary>The unknowns apart from the intercept.</summary>
    public int Features => features;

    public bool HasIntercept => intercept;

    public int Unknowns => X.Length;

    public Column X { get; } = Column.Allocate(features + (intercept ? 1 : 0));

    public Column Direction { get; } = Column.Allocate(features + (intercept ? 1 : 0));

    /// <summary>One entry an unknown, for a map to use within one call.</summary>
    public Column Scratch { get; } = Column.Allocate(features + (intercept ? 1 : 0));

    /// <summary>The same for the rows of the longest term.</summary>
    public Column RowScratch { get; set; }

    /// <summary>The bounds, if any is finite.</summary>
    public Box? Bounds => ActiveSet?.Box;

    /// <summary>Those of them that Newton steps hold.</summary>
    public ActiveSet? ActiveSet { get; private set; }

    /// <summary>The structs that x is made of, if they are known.</summary>
    public BlockLayout? Layout => layout;

    /// <summary>The blocks that are kept on the unit sphere, if any.</summary>
    public Spheres? Spheres =>
        layout is not null && Array.Exists(layout.Types, static type => type.Spheres.Length > 0)
            ? field ??= new(X, layout.Spheres())
            : null;

    /// <summary>Moves the point onto the spheres and inside the bounds.</summary>
    public void MoveIn()
    {
        Spheres?.Normalise();
        Bounds?.MoveIn();
    }

    /// <summary>Takes the memory that bounds need, and sets none.</summary>
    public ActiveSet ReserveBounds() => _storage ??= new(Team, new(X));

    /// <summary>Takes bounds that have been checked. Only the first finite ones allocate.</summary>
    public void SetBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        bool isBounded =
            lower.ContainsAnyExcept(double.NegativeInfinity) || upper.ContainsAnyExcept(double.PositiveInfinity);
        ActiveSet = isBounded ? ReserveBounds() : null;
        if (Bounds is { } box)
        {
            lower.CopyTo(box.Lower.Span);
            upper.CopyTo(box.Upper.Span);
        }
    }

    /// <summary>Takes the bounds that another has.</summary>
    public void TakeBounds(Domain other) =>
        SetBounds((other.Bounds?.Lower ?? default).Span, (other.Bounds?.Upper ?? default).Span);

    /// <summary>Gives some unknowns equal bounds, and keeps those of the others.</summary>
    public void Fix(int first, ReadOnlySpan<double> values)
    {
        if (ActiveSet is null)
        {
            ActiveSet = ReserveBounds();
            ActiveSet.Box.Lower.Span.Fill(double.NegativeInfinity);
            ActiveSet.Box.Upper.Span.Fill(double.PositiveInfinity);
        }

        values.CopyTo(ActiveSet.Box.Lower.Span[first..]);
        values.CopyTo(ActiveSet.Box.Upper.Span[first..]);
    }

    public void Advance(double step)
    {
        if (Bounds is { } box)
        {
            box.Advance(step, Direction);
        }
        else
        {
            Team.Add(X.Whole, step, Direction.Whole, X.Whole);
        }
    }

    /// <summary>The size that a finite difference takes an unknown to have.</summary>
    public static double ProbeSize(double value) => value == 0 ? 1 : Math.Abs(value) + SmallestSize;

    /// <summary>
    /// The multiple of a direction that changes no unknown by more than a share of its size: the step of a finite
    /// difference.
    /// </summary>
    public static double ProbeStep(Column point, Column direction, double share)
    {
        double reach = 0;
        for (int j = 0; j < point.Length; j++)
        {
            reach = Math.Max(reach, Math.Abs(direction[j]) / ProbeSize(point[j]));
        }

        return reach > 0 ? share / reach : 1;
    }
}
