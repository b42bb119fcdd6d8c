using DcDsl;

namespace Blocks;

/// <summary>A position and an orientation.</summary>
internal record struct SpacePose(Vector Place, Rotation Turn)
{
    /// <summary>Where a move, given in this pose's own frame, ends.</summary>
    public readonly SpacePose Then(Vector shift, Rotation turn) => new(Place + (Turn * shift), Turn * turn);
}

/// <summary>Poses in space. Odometry is trusted, and loop closures are under a loss.</summary>
[DcProblem]
internal sealed partial class SpaceGraph<TLoss>
{
    [BlockMap, Squared]
    private static (Vector, Vector) Odometry(
        SpacePose a, SpacePose b, double dx, double dy, double dz, double qx, double qy, double qz, double qw,
        double t, double k)
    {
        SpacePose end = a.Then(new(dx, dy, dz), new(new(qx, qy, qz), qw));
        return (t * (b.Place - end.Place), k * (end.Turn.Inverse() * b.Turn).Axis);
    }

    [BlockMap, Penalty(nameof(TLoss))]
    private static (Vector, Vector) Closure(
        SpacePose i, SpacePose j, double x, double y, double z, double rx, double ry, double rz, double rw,
        double u, double v) => Odometry(i, j, x, y, z, rx, ry, rz, rw, u, v);
}
