using System.Numerics;
using System.Runtime.InteropServices;

namespace DcDsl.Benchmarks;

/// <summary>
/// A standard normal complex image behind 8 octanary masks. A share of the intensities is replaced by the largest one
/// times tan(πu/2), with u uniform on (0, 1), as in the published experiment.
/// </summary>
internal sealed class Diffraction
{
    public const double Success = 1e-6;
    private const int Masks = 8;

    private readonly Complex[] _masks;
    private readonly Complex[] _truth;
    private readonly double[] _intensities;

    public Diffraction(int side, double share, int seed)
    {
        Random random = new(seed);
        Complex[] turns = [1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne];
        (Side, _masks, _truth) = (side, new Complex[Masks * side * side], Complexes(random.Normals(2 * side * side)));
        foreach (ref Complex entry in _masks.AsSpan())
        {
            entry = turns[random.Next(turns.Length)] * Math.Sqrt(random.NextDouble() < 0.8 ? 0.5 : 3);
        }

        _intensities = new CodedDiffraction(side, side, _masks).Predict(_truth);
        Spoil(random, _intensities, (int)Math.Round(share * _intensities.Length));
    }

    public int Side { get; }

    public static Complex[] Complexes(double[] parts) => [.. MemoryMarshal.Cast<double, Complex>(parts)];

    public static double[] Parts(Complex[] values) => [.. MemoryMarshal.Cast<Complex, double>(values)];

    public static void Spoil(Random random, double[] intensities, int count)
    {
        double largest = intensities.Max();
        for (int i = 0; i < intensities.Length; i++)
        {
            if (random.Next(intensities.Length - i) < count)
            {
                (intensities[i], count) = (largest * double.TanPi(random.NextDouble() / 2), count - 1);
            }
        }
    }

    /// <summary>The relative distance, after the best global phase.</summary>
    public static double Distance(Complex[] found, Complex[] truth)
    {
        Complex overlap = found.Zip(truth, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
        Complex turn = Complex.FromPolarCoordinates(1, overlap.Phase);
        return Math.Sqrt(found.Zip(truth, (a, b) => Math.Pow(((turn * a) - b).Magnitude, 2)).Sum()
            / truth.Sum(entry => Math.Pow(entry.Magnitude, 2)));
    }

    public PhaseFit Fit(SolveOptions? options = null) =>
        new CodedDiffraction(Side, Side, _masks).Fit(_intensities, options);

    public double Error(Complex[] found) => Distance(found, _truth);

    public void Share(Session session)
    {
        session.Share("masks", Parts(_masks));
        session.Share("intensities", _intensities);
    }
}
