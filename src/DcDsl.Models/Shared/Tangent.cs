namespace DcDsl.Models;

/// <summary>
/// The convex stand-in for a nonconvex penalty. The fit under it starts the real one near a good minimum.
/// </summary>
internal static class Tangent
{
    // Chords are tried at lengths this factor apart, for as long as each is clearly steeper than the last.
    private const double ChordGrowth = 4;
    private const double ClearlySteeper = 1.5;

    /// <summary>
    /// The L1 penalty that rises from 0 as steeply as the term's, or if that begins as a parabola, as its steepest
    /// chord. The data gives the scale of "near 0".
    /// </summary>
    public static L1 Of<TPenalty>(Term<TPenalty> term, double[] data)
        where TPenalty : struct, IPenalty<TPenalty>
    {
        double scale = Medians.Scale(data), step = 1e-12 * scale;
        double atZero = term.Penalty.ValueOf(new double[term.Rows]);
        double slope = Chord(step);
        while (slope > 0 && step < scale && Chord(step *= ChordGrowth) is var next && next > ClearlySteeper * slope)
        {
            slope = next;
        }

        return new L1(term.Weight * Math.Max(slope, 0));

        double Chord(double z) =>
            (term.Penalty.ValueOf([.. Enumerable.Repeat(z, term.Rows)]) - atZero) / (z * term.Rows);
    }
}
