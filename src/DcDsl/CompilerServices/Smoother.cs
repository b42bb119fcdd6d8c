using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>A penalty's operations on whole columns, with the memory that they need.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Smoother
{
    private protected Smoother()
    {
    }

    /// <summary>μ, as last prepared.</summary>
    internal double Smoothing { get; private set; } = 1;

    /// <summary>What the row kernels read.</summary>
    internal Column Numbers { get; private protected init; }

    internal virtual double WeakConvexity => 0;

    /// <summary>Whether f is part of h, and needs no multipliers.</summary>
    internal virtual bool IsSmooth => false;

    /// <summary>Whether g is not 0.</summary>
    internal virtual bool HasConcavePart => false;

    /// <summary>Whether rows are ranked or grouped, so that a row's weight scales z, not the row's value.</summary>
    internal virtual bool CouplesRows => false;

    /// <summary>Whether <see cref="Curvature"/> is the whole Hessian of f, and enough to shape a Newton step.</summary>
    internal virtual bool HasDiagonalCurvature => true;

    /// <summary>Whether f is a sum over the rows with a <see cref="ConvexProx"/>.</summary>
    internal virtual bool HasScalarProx => HasDiagonalCurvature && !IsSmooth;

    /// <summary>Whether no row's envelope is ever negative.</summary>
    internal virtual bool IsNonNegative => true;

    /// <summary>How many rows it always leaves out.</summary>
    internal virtual int TrimmedRows => 0;

    internal virtual bool IsConvex => !HasConcavePart && WeakConvexity == 0;

    /// <summary>The largest μ that the theory allows: 1/(2η).</summary>
    internal double LargestSmoothing => 0.5 / WeakConvexity;

    /// <summary>Some μ that is allowed.</summary>
    internal double SafeSmoothing => Math.Min(1, LargestSmoothing);

    /// <summary>Learns the rows that it will work on.</summary>
    internal virtual void Attach(RowState rows)
    {
    }

    /// <summary>Sets μ, which must be below 1/η.</summary>
    internal virtual void Prepare(double smoothing) => Smoothing = smoothing;

    /// <summary>Sets μ, or the nearest that the theory allows. One past the range of doubles is replaced.</summary>
    internal void PrepareNear(double smoothing) =>
        Prepare(smoothing is > 1e-280 and < 1e280 ? Math.Min(smoothing, LargestSmoothing) : SafeSmoothing);

    /// <summary>Forgets warm starts, so that a solve does not depend on the one before.</summary>
    internal virtual void Reset()
    {
    }

    /// <summary>The steepest slope of f on residuals of about the given size.</summary>
    internal abstract double Steepness(double size);

    /// <summary>The penalty itself.</summary>
    internal abstract double Value(RowState rows);

    /// <summary>f^μ − g^μ and its slopes. Once sure that it exceeds the bound, may return anything that does.</summary>
    internal abstract double Envelope(RowState rows, double bound);

    /// <summary>The adaptive surrogate, with its slopes, the convex slopes and the kept shares.</summary>
    internal abstract double Augmented(RowState rows);

    /// <summary>The diagonal of the Hessian of f's augmented envelope, after <see cref="Augmented"/>.</summary>
    internal abstract void Curvature(RowState rows, Column result);

    /// <summary>
    /// How far the slope of g in use is from a subgradient, as a value, after <see cref="Augmented"/>.
    /// </summary>
    internal virtual double ConcaveGap(RowState rows) => 0;

    /// <summary>The value of one row of a separable f.</summary>
    internal virtual double ConvexValue(double z) => throw new NotSupportedException();

    /// <summary>The prox of one row of a separable f. It need not be prepared.</summary>
    internal virtual double ConvexProx(double z, double smoothing) => throw new NotSupportedException();

    /// <summary>Replaces the residuals by their prox. The multipliers are zero.</summary>
    internal virtual void Prox(RowState rows)
    {
        Augmented(rows);
        for (int i = 0; i < rows.Count; i++)
        {
            double z = rows.Residuals[i], p = z - (Smoothing * rows.Slopes[i]);
            rows.Residuals[i] = Math.Abs(p) <= 4 * Simd.Epsilon * Math.Abs(z) ? 0 : p;
        }
    }

    /// <summary>Adds the rows that are so far out that they have no pull on x.</summary>
    internal virtual void FindIgnored(RowState rows, List<int> ignored)
    {
    }
}

/// <summary>The operations of one type of penalty.</summary>
/// <typeparam name="TPenalty">The penalty.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Smoother<TPenalty> : Smoother
    where TPenalty : struct, IPenaltyKernel<TPenalty>
{
    private TPenalty _penalty;

    private protected Smoother()
    {
    }

    internal ref TPenalty Penalty => ref _penalty;

    /// <summary>Throws if the penalty cannot be put on this many rows.</summary>
    internal virtual void Check(in TPenalty penalty, int rows)
    {
    }

    /// <summary>Takes a penalty that has passed <see cref="Check"/>.</summary>
    internal virtual void Use(in TPenalty penalty) => _penalty = penalty;

    /// <summary>The penalty to put on a random share of the rows.</summary>
    internal virtual TPenalty ForSample(double share) => _penalty;
}
