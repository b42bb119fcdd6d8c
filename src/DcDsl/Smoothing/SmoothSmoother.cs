using System.Runtime.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>A differentiable penalty, which is its own surrogate.</summary>
internal sealed class SmoothSmoother<TPenalty> : FusedSmoother<TPenalty>
    where TPenalty : struct, ISmoothPenalty<TPenalty>
{
    public SmoothSmoother() => Numbers = Constants.Allocate<TPenalty>();

    internal override bool IsSmooth => true;

    /// <summary>All the curvature of a plain sum is in its formula.</summary>
    internal override bool HasDiagonalCurvature => typeof(TPenalty) != typeof(Sum);

    /// <summary>
    /// Probed, as a smooth penalty states no modulus. It only decides whether a search tries more starts.
    /// </summary>
    internal override bool IsConvex
    {
        get
        {
            bool convex = true;
            for (double z = 1e-30; z < 1e30 && convex; z *= 4)
            {
                convex = Rises(z, 4 * z) && Rises(-4 * z, -z);
            }

            return convex;
        }
    }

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

    internal override void Prepare(double smoothing)
    {
        base.Prepare(smoothing);
        Constants.Fill(in Penalty, smoothing, Numbers);
    }

    internal override double Value(RowState rows) =>
        rows.Team.Run(new ValueLoop<TPenalty>(Penalty, Numbers, rows, double.PositiveInfinity), rows.Count).A;

    internal override double Augmented(RowState rows)
    {
        double value = Envelope(rows, double.PositiveInfinity);
        if (!rows.Kept.IsEmpty)
        {
            rows.ConvexSlopes.CopyFrom(rows.Slopes);
        }

        return value;
    }

    internal override void Curvature(RowState rows, Column result) =>
        rows.Team.Run(new SecondDerivativeLoop(this, rows.Residuals, result), rows.Count);

    private protected override double ValueAt(double z) => Penalty.Value(z);

    private bool Rises(double from, double to) =>
        Penalty.Derivative(to) >= Penalty.Derivative(from) - (1e-12 * Math.Abs(Penalty.Derivative(from)));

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
