using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace DcDsl;

/// <summary>The sum of a problem's terms along a line x + step·direction.</summary>
internal sealed class Composite
{
    private readonly LinearMap? _intercepted;
    private int _inUse;

    public Composite(Term[] terms, int? unknowns)
    {
        Terms = terms;
        Line = new Line(CountFeatures(terms, unknowns), Array.Exists(terms, term => term.Map.HasIntercept));
        foreach (Term term in terms)
        {
            term.Join(this);
        }

        Line.RowScratch = Column.Allocate(terms.Max(term => term.Rows + (2 * term.Map.Bandwidth)));
        Gradient = Column.Allocate(Line.Unknowns);
        _intercepted = Array.FindAll(terms, term => term.Map.HasIntercept) is [{ Map: LinearMap only }] ? only : null;
        IsAffine = Array.TrueForAll(terms, term => term.IsAffine);
    }

    public Term[] Terms { get; }

    public Line Line { get; }

    public Team Team => Line.Team;

    public Column X => Line.X;

    public Column Direction => Line.Direction;

    public Column Gradient { get; }

    public int Unknowns => Line.Unknowns;

    public bool IsAffine { get; }

    public bool IsConvex
    {
        get
        {
            bool convex = IsAffine;
            foreach (Term term in Terms)
            {
                convex = convex && (term.Weight == 0 || term.Smoother.IsConvex);
            }

            return convex;
        }
    }

    /// <summary>The largest η.</summary>
    public double WeakConvexity
    {
        get
        {
            double largest = 0;
            foreach (Term term in Terms)
            {
                largest = Math.Max(largest, term.Smoother.WeakConvexity);
            }

            return largest;
        }
    }

    /// <summary>Claims the workspace, which one call has at a time.</summary>
    public Lease Enter() => Interlocked.Exchange(ref _inUse, 1) == 0
        ? new Lease(this)
        : throw new InvalidOperationException(
            "The problem is in use. Give each thread its own, and do not call into one from its observer.");

    /// <summary>Checks x, claims the workspace and moves there.</summary>
    public Lease Enter(ReadOnlySpan<double> x)
    {
        Require.Vector(x, Unknowns);
        Lease lease = Enter();
        try
        {
            MoveTo(x);
            return lease;
        }
        catch
        {
            lease.Dispose();
            throw;
        }
    }

    public void MoveTo(ReadOnlySpan<double> x)
    {
        x.CopyTo(X.Span);
        Move();
    }

    /// <summary>Works out the products with X afresh, and clears the direction.</summary>
    public void Move()
    {
        Team.Clear(Direction);
        foreach (Term term in Terms)
        {
            term.Map.Move();
        }
    }

    /// <summary>Works out the products with a new direction.</summary>
    public void Aim()
    {
        foreach (Term term in Terms)
        {
            term.Map.Aim();
        }
    }

    public void Advance(double step)
    {
        Team.Add(X.Whole, step, Direction.Whole, X.Whole);
        foreach (Term term in Terms)
        {
            term.Map.Advance(step);
        }
    }

    /// <summary>
    /// Changes to, or back from, an intercept that takes in the means of nearly constant columns. Returns false if
    /// there are none.
    /// </summary>
    public bool Centre(bool centred)
    {
        if (_intercepted?.Offsets is not { } means)
        {
            return false;
        }

        X[means.Length] += (centred ? 1 : -1) * TensorPrimitives.Dot<double>(means, X.Span[..means.Length]);
        _intercepted.IsCentred = centred;
        Move();
        return true;
    }

    /// <summary>Chooses the surrogate, and forgets warm starts.</summary>
    public void Begin(bool augmented)
    {
        foreach (Term term in Terms)
        {
            term.Sweep.IsAugmented = augmented;
            term.Smoother.Reset();
        }
    }

    /// <summary>Gives every term the same μ.</summary>
    public void Smooth(double smoothing)
    {
        Require.Smoothing(smoothing, WeakConvexity);
        foreach (Term term in Terms)
        {
            term.Smoother.Prepare(smoothing);
        }
    }

    /// <summary>The surrogate at a step. With <paramref name="inspect"/>, the rows are left to be read.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double Evaluate(double step, bool inspect = false)
    {
        double sum = 0;
        foreach (Term term in Terms)
        {
            sum += inspect ? term.Inspect(step) : term.Evaluate(step);
        }

        return sum;
    }

    /// <summary>The gradient at the step last evaluated.</summary>
    public void Differentiate(Column gradient)
    {
        Team.Clear(gradient);
        foreach (Term term in Terms)
        {
            term.Map.AddTranspose(term.Sweep.Adjoint, gradient);
        }
    }

    /// <summary>The true objective at X.</summary>
    public double Objective()
    {
        double sum = 0;
        foreach (Term term in Terms)
        {
            sum += term.Value(0);
        }

        return sum;
    }

    private static int CountFeatures(Term[] terms, int? unknowns)
    {
        Term? source = Array.Find(terms, term => term.Map.StatedColumns is not null)
            ?? Array.Find(terms, term => term.Settings.DataRows is not null);
        int features = source?.Map.StatedColumns
            ?? (source?.Settings.DataRows + source?.Map.Bandwidth)
            ?? Require.AtLeast(unknowns ?? 0, 1, nameof(unknowns));
        if (Array.Find(terms, term => (term.Map.StatedColumns ?? features) != features) is { } odd)
        {
            throw new ArgumentException(
                Require.Text(
                    $"{odd.Name} reads {odd.Map.StatedColumns} unknowns, but {source?.Name} reads {features}."));
        }

        return features;
    }

    /// <summary>Gives the workspace back, and until then keeps its memory alive.</summary>
    public readonly struct Lease(Composite owner) : IDisposable
    {
        public void Dispose()
        {
            // A user's penalty that throws in a trial step leaves that trial's bound behind.
            foreach (Term term in owner.Terms)
            {
                term.Sweep.Bound = double.PositiveInfinity;
            }

            owner.Team.Threads = 1;
            owner._intercepted?.IsCentred = false;
            Volatile.Write(ref owner._inUse, 0);
        }
    }
}
