using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>A differentiable penalty, which is its own surrogate.</summary>
internal sealed class SmoothSmoother<TPenalty> : FusedSmoother<TPenalty>
    where TPenalty : struct, ISmoothPenalty<TPenalty>
{
    // Convexity is probed between this size and its inverse, and a slope may fall by this share through rounding.
    private const double FarthestProbe = 1e30;
    private const double SlopeRounding = 1e-12;

    private ScalarSmoother<Cone<TPenalty>>? _cone;
    private bool? _isConvex;

    public SmoothSmoother() => Numbers = Constants.Allocate<TPenalty>();

    internal override bool IsSmooth => true;

    internal override bool IsLinear => typeof(TPenalty) == typeof(Sum);

    internal override bool IsQuadratic =>
        typeof(TPenalty) == typeof(Squared) || typeof(TPenalty) == typeof(ChiSquared);

    /// <summary>
    /// Probed, as a smooth penalty states no modulus. It decides whether a search tries more starts, and whether
    /// a result has a gap.
    /// </summary>
    internal override bool IsConvex => _isConvex ??= RisesEverywhere();

    /// <summary>Solves p + μψ′(p) = z by bisection. For a convex ψ, p lies between z and z − μψ′(z).</summary>
    public static double Prox(TPenalty penalty, double smoothing, double z)
    {
        double near = z, far = z - (smoothing * penalty.Derivative(z)), side = Math.Sign(z - far);
        for (double middle = (near + far) / 2; (middle - near) * side < 0 && middle != far; middle = (near + far) / 2)
        {
            bool beyond = side * (middle + (smoothing * penalty.Derivative(middle)) - z) <= 0;
            (near, far) = beyond ? (near, middle) : (middle, far);
        }

        return far;
    }

    internal override void Use(in TPenalty penalty)
    {
        base.Use(in penalty);
        _isConvex = null;
        _cone?.Use(new(penalty));
    }

    // The library's own penalties rise at 0 even if their λ is 0 for now.
    internal override Smoother ForLengths() =>
        Penalty is Sum or Logistic || (Penalty.Derivative(0) > 0 && IsConvex) ? _cone = new() : this;

    internal override TResult? Accept<TResult>(IPenaltyVisitor<TResult> visitor)
        where TResult : class => visitor.VisitSmooth(this);

    internal override void Prepare(double smoothing)
    {
        base.Prepare(smoothing);
        Constants.Fill(in Penalty, smoothing, Numbers);
    }

    internal override double Value(RowState rows) =>
        rows.Team.Run(new ValueLoop<TPenalty>(Penalty, Numbers, rows, double.PositiveInfinity), rows.Count).A;

    internal override void Curvature(RowState rows, Column result) =>
        rows.Team.Run(new SecondDerivativeLoop(this, rows.Residuals, result), rows.Count);

    internal override double Support(RowState rows, Column slopes, double reach, Column changes) =>
        rows.Team.Run(new TangentLoop(this, rows, slopes, changes), rows.Count).A;

    private protected override double ValueAt(double z) => Penalty.Value(z);

    private bool RisesEverywhere()
    {
        bool rises = true;
        for (double z = 1 / FarthestProbe; z < FarthestProbe && rises; z *= 4)
        {
            rises = Rises(z, 4 * z) && Rises(-4 * z, -z);
        }

        return rises;
    }

    /// <summary>Two slopes that have both overflowed count as level.</summary>
    private bool Rises(double from, double to)
    {
        double before = Penalty.Derivative(from), after = Penalty.Derivative(to);
        return after >= before || after >= before - (SlopeRounding * Math.Abs(before));
    }

    /// <summary>The tangent at the p that one Newton step on ψ′(p) = y finds, or at z where that is nearer.</summary>
    private readonly struct TangentLoop(Smoother<TPenalty> smoother, RowState rows, Column slopes, Column changes)
        : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column lifted = Constants.Lifted(smoother.Numbers);
            ref readonly TPenalty penalty = ref smoother.Penalty;
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = rows.Residuals.Load<TV>(i), y = slopes.Load<TV>(i);
                TV own = TPenalty.SlopeLanes(in penalty, lifted, z);
                TV curvature = TPenalty.CurvatureLanes(in penalty, lifted, z), p = z + ((y - own) / curvature);
                TV slope = TPenalty.SlopeLanes(in penalty, lifted, p);
                TV isNearer = TV.Less(default, curvature) & TV.Less(TV.Abs(slope - y), TV.Abs(own - y));
                (p, slope) = (TV.Choose(isNearer, p, z), TV.Choose(isNearer, slope, own));
                TV rise = TPenalty.ValueLanes(in penalty, lifted, z) - TPenalty.ValueLanes(in penalty, lifted, p);

                // The rise cancels, but convexity confines the height to a range that does not.
                TV height = Simd.Clamp(rise - (slope * (z - p)), default, TV.Abs((own - slope) * (z - p)));
                sum += rows.Counted<TV>(i) * height;
                changes.Store(i, TV.Abs(slope - y));
            }

            return new(TV.Sum(sum));
        }
    }

    private readonly struct SecondDerivativeLoop(Smoother<TPenalty> smoother, Column z, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column lifted = Constants.Lifted(smoother.Numbers);
            for (int i = start; i < end; i += TV.Count)
            {
                result.Store(i, TPenalty.CurvatureLanes(in smoother.Penalty, lifted, z.Load<TV>(i)));
            }

            return default;
        }
    }
}
