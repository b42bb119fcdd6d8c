using DcDsl;

namespace Blocks;

/// <summary>A point or a shift in space.</summary>
internal record struct Vector(double X, double Y, double Z)
{
    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector operator *(double s, Vector a) => new(s * a.X, s * a.Y, s * a.Z);

    public readonly double Dot(Vector b) => (X * b.X) + (Y * b.Y) + (Z * b.Z);

    public readonly Vector Cross(Vector b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));
}

/// <summary>A rotation, as a quaternion of length 1.</summary>
[UnitSphere]
internal record struct Rotation(Vector Axis, double W)
{
    public static Rotation operator *(Rotation a, Rotation b) =>
        new((a.W * b.Axis) + (b.W * a.Axis) + a.Axis.Cross(b.Axis), (a.W * b.W) - a.Axis.Dot(b.Axis));

    public static Vector operator *(Rotation a, Vector v) => v + (2 * a.Axis.Cross(a.Axis.Cross(v) + (a.W * v)));

    public readonly Rotation Inverse() => new(-1 * Axis, W);
}
