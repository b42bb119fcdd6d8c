using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DcDsl.Models;

/// <summary>
/// The start of ptychography. From a flat object, each frame in turn, from the centre outwards, gives its window of the
/// spectrum the amplitudes that it measured. Such a sweep costs one gradient, and early on gains as much as several.
/// </summary>
internal sealed class Projections
{
    private const int Sweeps = 2;

    // Enough pixels for a frame's median to a few percent.
    private const int SampledPixels = 255;

    // A pixel that is off by this many times its frame's median error is passed over.
    private const double CapRatio = 12;

    // The pupil is not divided by where its square is under this share of its largest.
    private const double Damping = 1e-3;

    public Projections(Microscope microscope, Readings readings, Complex[]? guess, CancellationToken cancellationToken)
    {
        int pixels = microscope.Pupil.Length;
        int[][] samples =
            [.. Enumerable.Range(0, microscope.Count).Select(k => readings.Sample(k * pixels, pixels, SampledPixels))];
        Levels = Array.ConvertAll(samples, sample => Median(sample, row => readings.Amplitudes[row]));
        Errors = [.. Levels];
        int[] order =
            [.. Enumerable.Range(0, microscope.Count).Where(k => samples[k].Length > 0).OrderBy(Eccentricity)];
        Complex[] spectrum = Spectrum = new Complex[microscope.Width * microscope.Height];
        double peak = microscope.Pupil.Max(Complex.Abs);
        spectrum[(microscope.Height / 2 * microscope.Width) + (microscope.Width / 2)] =
            Levels[order[0]] * Math.Sqrt(pixels) / peak;
        if (guess is not null)
        {
            microscope.Spectrum.Apply(guess, spectrum);
        }

        ComplexOperator[] forth = microscope.Through(microscope.Pupil);
        ComplexOperator[] back = microscope.Through(Array.ConvertAll(microscope.Pupil, entry =>
            entry / peak * (entry.Magnitude / peak) / (Math.Pow(entry.Magnitude / peak, 2) + Damping) / peak));
        var field = new Complex[pixels];
        for (int step = 0; step < Sweeps * order.Length && !cancellationToken.IsCancellationRequested; step++)
        {
            int k = order[step % order.Length], first = k * pixels;
            forth[k].Apply(spectrum, field);
            Errors[k] = Median(samples[k], row => Math.Abs(field[row - first].Magnitude - readings.Amplitudes[row]));
            Correct(
                field,
                readings.Amplitudes.AsSpan(first, pixels),
                readings.Weights is null ? [] : readings.Weights.AsSpan(first, pixels),
                CapRatio * Errors[k]);
            back[k].AddAdjoint(field, spectrum);
        }

        double Eccentricity(int k) => double.Hypot(
            microscope.Corners[k].Row + (microscope.PupilHeight / 2) - (microscope.Height / 2),
            microscope.Corners[k].Column + (microscope.PupilWidth / 2) - (microscope.Width / 2));
    }

    public Complex[] Spectrum { get; }

    /// <summary>The median amplitude of each frame.</summary>
    public double[] Levels { get; }

    /// <summary>The median error of each frame, as the others had left it at its last turn.</summary>
    public double[] Errors { get; }

    private static double Median(int[] rows, Func<int, double> value) =>
        rows.Length > 0 ? Medians.Of([.. rows.Select(value)]) : 0;

    /// <summary>Replaces a field by the change that would give it the amplitudes. A 0 has the phase 0.</summary>
    [MethodImpl(Quad.HotLoop)]
    private static void Correct(
        Span<Complex> field, ReadOnlySpan<double> amplitudes, ReadOnlySpan<double> weights, double cap)
    {
        Span<Vector128<double>> entries = MemoryMarshal.Cast<Complex, Vector128<double>>(field);
        for (int i = 0; i < entries.Length; i++)
        {
            double size = Math.Sqrt(Vector128.Dot(entries[i], entries[i])), error = amplitudes[i] - size;
            bool counts = Math.Abs(error) <= cap && (weights.IsEmpty || weights[i] != 0);
            entries[i] = !counts ? default : size > 0 ? entries[i] * (error / size) : Vector128.Create(error, 0);
        }
    }
}
