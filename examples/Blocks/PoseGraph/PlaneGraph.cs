using DcDsl;

namespace Blocks;

/// <summary>A position and a heading.</summary>
internal record struct PlanePose(double X, double Y, double Angle)
{
    /// <summary>Where a move, given in this pose's own frame, ends.</summary>
    public readonly PlanePose Then(double dx, double dy, double turn) => new(
        X + (Math.Cos(Angle) * dx) - (Math.Sin(Angle) * dy),
        Y + (Math.Sin(Angle) * dx) + (Math.Cos(Angle) * dy),
        Angle + turn);
}

/// <summary>Poses in the plane. Odometry is trusted, and loop closures are under a loss.</summary>
[DcProblem]
internal sealed partial class PlaneGraph<TLoss>
{
    [BlockMap, Squared]
    private static Vector Odometry(PlanePose a, PlanePose b, double dx, double dy, double turn, double t, double k)
    {
        PlanePose end = a.Then(dx, dy, turn);
        return new(t * (b.X - end.X), t * (b.Y - end.Y), k * Math.Sin((b.Angle - end.Angle) / 2));
    }

    [BlockMap, Penalty(nameof(TLoss))]
    private static Vector Closure(PlanePose i, PlanePose j, double x, double y, double angle, double u, double v) =>
        Odometry(i, j, x, y, angle, u, v);
}
