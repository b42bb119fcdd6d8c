using System.ComponentModel;
using DcDsl.Algebra;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.CompilerServices;

/// <summary>A penalty's operations on whole columns, with the memory that they need.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Smoother
{
    /// <summary>Leaves room for μ and 1/μ to be multiplied by data.</summary>
    internal const double SmallestSmoothing = 1e-280;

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

    /// <summary>Whether f is 0 on a set and infinite off it.</summary>
    internal virtual bool IsConstraint => false;

    /// <summary>Whether it allows for <see cref="RowState.Scales"/>.</summary>
    internal virtual bool TakesScales => false;

    /// <summary>Where a constraint's envelope turns level. A row that is inside has the nearer ahead of it.</summary>
    internal virtual (double Low, double High) Kinks => (0, 0);

    /// <summary>Whether g is not 0.</summary>
    internal virtual bool HasConcavePart => false;

    /// <summary>Whether rows are ranked or grouped, so that a row's weight scales z, not the row's value.</summary>
    internal virtual bool CouplesRows => false;

    /// <summary>Whether the Hessian of f has a part of low rank, which <see cref="Couple"/> gives.</summary>
    internal virtual bool CouplesCurvature => false;

    /// <summary>Whether f is linear, so that all the curvature of its term is in the formula.</summary>
    internal virtual bool IsLinear => false;

    /// <summary>Whether it has the same curvature everywhere.</summary>
    internal virtual bool IsQuadratic => false;

    /// <summary>Whether it is a parabola about 0 on every row that it keeps.</summary>
    internal virtual bool IsParabolic => IsQuadratic;

    /// <summary>Whether a convex f never falls as a z ≥ 0 grows, and so is convex in the length of a vector.</summary>
    internal virtual bool RisesFromZero => true;

    /// <summary>The penalty that sees one number a row.</summary>
    internal virtual Smoother OfRows => this;

    /// <summary>Whether f is a sum over the rows with a <see cref="ConvexProx"/>.</summary>
    internal virtual bool HasScalarProx => !CouplesCurvature && !IsSmooth;

    /// <summary>Whether no row's envelope is ever negative.</summary>
    internal virtual bool IsNonNegative => true;

    /// <summary>The |z| up to which a row agrees with the fit, if the penalty gives up on those far beyond.</summary>
    internal virtual double? Tolerated => null;

    /// <summary>How many rows it always leaves out.</summary>
    internal virtual int TrimmedRows => 0;

    internal virtual bool IsConvex => !HasConcavePart && WeakConvexity == 0;

    /// <summary>The largest μ that the theory allows: 1/(2η).</summary>
    internal double LargestSmoothing => 0.5 / WeakConvexity;

    /// <summary>Some μ that is allowed.</summary>
    internal double SafeSmoothing => Math.Min(1, LargestSmoothing);

    /// <summary>What the visitor makes of a penalty that works row by row; null for any other.</summary>
    internal virtual TResult? Accept<TResult>(IPenaltyVisitor<TResult> visitor)
        where TResult : class => null;

    /// <summary>Learns the rows that it will work on.</summary>
    internal virtual void Attach(RowState rows)
    {
    }

    /// <summary>The observed rows as <see cref="OfRows"/> sees them.</summary>
    internal virtual RowState ByRow(RowState rows) => rows;

    /// <summary>Sets μ, which must be below 1/η.</summary>
    internal virtual void Prepare(double smoothing) => Smoothing = smoothing;

    /// <summary>Sets μ, or the nearest that the theory allows. One past the range of doubles is replaced.</summary>
    internal void PrepareNear(double smoothing) =>
        Prepare(smoothing is > SmallestSmoothing and < 1 / SmallestSmoothing
            ? Math.Min(smoothing, LargestSmoothing)
            : SafeSmoothing);

    /// <summary>Forgets warm starts, so that a solve does not depend on the one before.</summary>
    internal virtual void Reset()
    {
    }

    /// <summary>The steepest slope of f on residuals of about the given size.</summary>
    internal abstract double Steepness(double size);

    /// <summary>The penalty itself.</summary>
    internal abstract double Value(RowState rows);

    /// <summary>The most by which z misses a constraint.</summary>
    internal virtual double Violation(RowState rows) => 0;

    /// <summary>f^μ − g^μ and its slopes. Once sure that it exceeds the bound, may return anything that does.</summary>
    internal abstract double Envelope(RowState rows, double bound);

    /// <summary>The adaptive surrogate, with its slopes, the convex slopes and the kept shares.</summary>
    internal abstract double Augmented(RowState rows);

    /// <summary>
    /// After <see cref="Augmented"/>, the diagonal W of the Hessian W·(I − Σ uuᵀ) of f's augmented envelope. W is the
    /// same on all the rows of one u.
    /// </summary>
    internal abstract void Curvature(RowState rows, Column result);

    /// <summary>
    /// After <see cref="Curvature"/>, adds the vectors u. Where the envelope is straight, along a u or in a single row
    /// whose kink is not at 0, it gives the curvature of the secant from that kink to the predicted slopes.
    /// </summary>
    internal virtual void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
    }

    /// <summary>
    /// Finds a plane under f whose slopes are as near as can be to the given ones. Returns how far f(z) lies above it,
    /// over the rows that are kept, and writes by how much each slope had to be changed.
    /// </summary>
    /// <param name="rows">z, and the rows that are kept.</param>
    /// <param name="slopes">The slopes that are asked for.</param>
    /// <param name="reach">A size that no typical residual exceeds, over the steepest slope.</param>
    /// <param name="changes">Receives the sizes of the changes.</param>
    internal virtual double Support(RowState rows, Column slopes, double reach, Column changes) =>
        ProxSupport.Find(this, rows, slopes, reach, changes);

    /// <summary>The most that e·z can be, as a multiple of f(z) over its steepest slope.</summary>
    /// <param name="largest">The largest |e|.</param>
    /// <param name="total">Σ|e|.</param>
    internal virtual double DualNorm(double largest, double total) => largest;

    /// <summary>The most that f can be on so many rows, as a share of L1 on rows of their root mean square.</summary>
    internal virtual double ShareOfL1(double rows) => 1 / Math.Sqrt(DualNorm(1, rows));

    /// <summary>The size of the residuals at the kink, after <see cref="Augmented"/>.</summary>
    internal virtual double KinkLevel => 0;

    /// <summary>
    /// How far the slope of g in use is from a subgradient, as a value, after <see cref="Augmented"/>.
    /// </summary>
    internal virtual double ConcaveGap(RowState rows) => 0;

    /// <summary>The penalty of one row, or NaN if that depends on the other rows.</summary>
    internal virtual double RowValue(double z) => double.NaN;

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

    /// <summary>t = z + μy in one row.</summary>
    private protected double Shifted(RowState rows, int row) =>
        double.MultiplyAddEstimate(Smoothing, rows.Multipliers[row], rows.Residuals[row]);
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

    /// <summary>What stands for it on lengths, which are never negative. It follows later calls of Use.</summary>
    internal virtual Smoother ForLengths() => this;

    /// <summary>The penalty to put on a random share of the rows.</summary>
    internal virtual TPenalty ForSample(double share) => _penalty;
}
