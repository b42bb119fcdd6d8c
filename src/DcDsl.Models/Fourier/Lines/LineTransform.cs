using System.Numerics;

namespace DcDsl.Models;

/// <summary>The unscaled forward transform of four lines of one length, in place.</summary>
internal abstract class LineTransform(int[] slots, int room)
{
    /// <summary>Where each entry of a line must be put beforehand. The result comes out in order.</summary>
    public int[] Slots => slots;

    /// <summary>How many entries it works in.</summary>
    public int Room => room;

    public static LineTransform For(int length) =>
        MixedRadix.Suits(length) ? new MixedRadix(length) : new Bluestein(length);

    public abstract void Run(Span<Quad> line);

    /// <summary>exp(−2πi·turn/length), as exact for a large turn as for a small one.</summary>
    protected static Complex Root(long turn, long length)
    {
        (double sine, double cosine) = double.SinCosPi(-2.0 * (turn % length) / length);
        return new(cosine, sine);
    }
}
