using System.Numerics;

namespace DcDsl.Testing;

internal static class PoseDistance
{
    /// <summary>The root mean square distance between two sets of plane poses, after the best rigid motion.</summary>
    public static double Between(double[] x, double[] y)
    {
        (Complex[] a, Complex[] b) = (Centred(x), Centred(y));
        Complex turn = a.Zip(b, (p, q) => Complex.Conjugate(p) * q).Aggregate(Complex.Add);
        return Math.Sqrt(a.Zip(b, (p, q) => Math.Pow(Complex.Abs((p * turn / turn.Magnitude) - q), 2)).Average());
    }

    private static Complex[] Centred(double[] poses)
    {
        Complex[] places = [.. poses.Chunk(3).Select(pose => new Complex(pose[0], pose[1]))];
        Complex mean = places.Aggregate(Complex.Add) / places.Length;
        return Array.ConvertAll(places, place => place - mean);
    }
}
