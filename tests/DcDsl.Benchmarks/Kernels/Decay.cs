namespace DcDsl.Benchmarks;

/// <summary>An exponential decay under the L1 loss, generated and as a plain loop.</summary>
[DcProblem]
internal sealed partial class Decay
{
    public static (double[] T, double[] Y) Draw()
    {
        double[] t = [.. Enumerable.Range(0, 4096).Select(i => i / 1000.0)];
        double[] noise = new Random(1).Normals(t.Length);
        return (t, [.. t.Select((at, i) => (3 * Math.Exp(-0.7 * at)) + (0.1 * noise[i]))]);
    }

    /// <summary>The surrogate and its gradient, with one Exp and no division or branch for each row.</summary>
    public static double ScalarGradient(double[] p, double[] t, double[] y, double smoothing, double[] gradient)
    {
        double height = p[0], rate = p[1], inverse = 1 / smoothing, value = 0, byHeight = 0, byRate = 0;
        for (int i = 0; i < t.Length; i++)
        {
            double decay = Math.Exp(-rate * t[i]), z = (height * decay) - y[i];
            double slope = double.MinNative(double.MaxNative(z * inverse, -1), 1);
            value += slope * (z - (0.5 * smoothing * slope));
            byHeight += slope * decay;
            byRate -= slope * decay * t[i];
        }

        (gradient[0], gradient[1]) = (byHeight, height * byRate);
        return value;
    }

    [CurveMap(Parameters = 2), L1]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) - y;
}
