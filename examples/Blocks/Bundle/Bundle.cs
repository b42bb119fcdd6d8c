using DcDsl;

namespace Blocks;

/// <summary>A camera that looks down its own −z axis. It is turned about a vector, by that vector's length.</summary>
internal record struct Camera(Vector Turn, Vector Shift, double Focal, double K1, double K2)
{
    /// <summary>Where a point appears, in pixels from the centre of the image.</summary>
    public readonly (double U, double V) Project(Vector point)
    {
        // Rodrigues's formula. The small addend keeps it finite for a camera that is not turned.
        double angle = Math.Sqrt(Turn.Dot(Turn) + 1e-30), half = Math.Sin(angle / 2) / angle;
        Vector across = Turn.Cross(point);
        Vector seen = point + (2 * half * ((Math.Cos(angle / 2) * across) + (half * Turn.Cross(across)))) + Shift;
        double a = -seen.X / seen.Z, b = -seen.Y / seen.Z, s = (a * a) + (b * b);
        double scale = Focal * (1 + (s * (K1 + (s * K2))));
        return (scale * a, scale * b);
    }
}

/// <summary>Cameras and points that agree with where each point was seen.</summary>
[DcProblem]
internal sealed partial class Bundle<TLoss>
{
    [BlockMap]
    private static (double, double) Sight(Camera camera, Vector point, double u, double v)
    {
        (double x, double y) = camera.Project(point);
        return (x - u, y - v);
    }
}
