using System.Numerics.Tensors;
using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>
/// Pulls in the few largest residuals for as long as a penalty that is flat in them is worked out. In L1 minus a
/// ranked norm, an outlier would otherwise cancel the digits of every other row.
/// </summary>
internal sealed class OutlierClamp(int rows)
{
    // Far enough past the other rows, and past the smoothing, that the clamped ones keep their slopes.
    private const double Margin = 64;

    private readonly TopThreshold _ranked = new(rows);

    /// <summary>Clamps at most <paramref name="count"/> rows, given how far the smoothing reaches.</summary>
    public Scope Apply(Column z, int count, double reach)
    {
        if (count == 0 || !_ranked.Rank(z, count))
        {
            return default;
        }

        double limit = Margin * (Math.Max(_ranked.Split.Below, 0) + reach);
        if (TensorPrimitives.Max<double>(_ranked.Sizes.Span) <= limit)
        {
            return default;
        }

        foreach (ref double value in z.Span)
        {
            value = Math.Clamp(value, -limit, limit);
        }

        return new Scope(z, _ranked.Sizes);
    }

    /// <summary>Gives the residuals their sizes back.</summary>
    public readonly struct Scope(Column z, Column sizes) : IDisposable
    {
        public void Dispose()
        {
            for (int i = 0; i < z.Length; i++)
            {
                z[i] = Math.CopySign(sizes[i], z[i]);
            }
        }
    }
}
