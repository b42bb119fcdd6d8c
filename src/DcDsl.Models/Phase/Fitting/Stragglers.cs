namespace DcDsl.Models;

/// <summary>
/// Watches frames that converge at their own pace, as those at the rim of ptychography do. A cap that followed the
/// others would cut off a slow one for good.
/// </summary>
internal sealed class Stragglers
{
    // Enough pixels to follow a frame's median, as they are the same ones each time.
    private const int SampledPixels = 63;

    // A frame lags if its median residual is this many typical ones, and has fallen to this share since the last look.
    private const double Behind = 2;
    private const double Falling = 0.95;

    private readonly int[][] _rows;
    private readonly double[] _last;

    /// <summary>Begins with every frame at the same median residual.</summary>
    public Stragglers(Readings readings, int frameLength, double first)
    {
        _rows =
        [
            .. Enumerable.Range(0, readings.Amplitudes.Length / frameLength)
                .Select(k => readings.Sample(k * frameLength, frameLength, SampledPixels))
                .Where(rows => rows.Length > 0),
        ];
        _last = [.. _rows.Select(_ => first)];
    }

    /// <summary>The median residual of the frame that lags most, or else the typical one.</summary>
    public double Slowest(double[] residuals, double typical)
    {
        double slowest = typical;
        for (int k = 0; k < _rows.Length; k++)
        {
            double now = Medians.Of([.. _rows[k].Select(row => Math.Abs(residuals[row]))]);
            slowest = now > Behind * typical && now < Falling * _last[k] ? Math.Max(slowest, now) : slowest;
            _last[k] = now;
        }

        return slowest;
    }
}
