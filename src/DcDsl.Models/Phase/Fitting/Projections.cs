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

    // The flat object is as bright as the median of so many frames nearest the centre.
    private const int CentralFrames = 5;

    // Enough pixels for a frame's median to a few percent.
    private const int SampledPixels = 255;

    // A pixel that is off by this many times its frame's median error is passed over.
    private const double CapRatio = 12;

    // A frame moves the spectrum ever less once its error is this many times the upper quartile of so many on either
    // side of it in the order. Otherwise a wrong frame would wipe out what the others have found.
    private const double FrameRatio = 1.5;
    private const int PeerReach = 6;

    // The median error of the root of a count, in photons.
    private const double ShotError = 1 / 3.0;

    // The pupil is not divided by where its square is under this share of its largest.
    private const double Damping = 1e-3;

    public Projections(Microscope microscope, Readings readings, Complex[]? guess, CancellationToken cancellationToken)
    {
        int pixels = microscope.Pupil.Length;
        int[][] samples =
            [.. Enumerable.Range(0, microscope.Count).Select(k => readings.Sample(k * pixels, pixels, SampledPixels))];

        // Where most pixels are dark, a median says nothing of the light or of the noise. The count of photons does.
        double quantum = readings.Light.Quantum;
        double[] lit = Array.ConvertAll(samples, rows => rows.Count(readings.IsLit) / Math.Max(rows.Length, 1.0));
        Levels =
        [
            .. samples.Zip(lit, (rows, share) =>
                share > 0.5 ? Median(rows, row => readings.Amplitudes[row]) : quantum * Math.Sqrt(share)),
        ];
        Errors = [.. Levels];
        int[] order =
            [.. Enumerable.Range(0, microscope.Count).Where(k => samples[k].Length > 0).OrderBy(Eccentricity)];
        Complex[] spectrum = Spectrum = new Complex[microscope.Width * microscope.Height];
        double peak = microscope.Pupil.Max(Complex.Abs);
        double flat = Medians.Of([.. order.Take(CentralFrames).Select(k => Levels[k])]);
        spectrum[(microscope.Height / 2 * microscope.Width) + (microscope.Width / 2)] = flat * Math.Sqrt(pixels) / peak;
        if (guess is not null)
        {
            microscope.Spectrum.Apply(guess, spectrum);
        }

        ComplexOperator[] forth = microscope.Through(microscope.Pupil);
        ComplexOperator[] back = microscope.Through(Array.ConvertAll(microscope.Pupil, entry =>
            entry / peak * (entry.Magnitude / peak) / (Math.Pow(entry.Magnitude / peak, 2) + Damping) / peak));
        var field = new Complex[pixels];
        foreach (int k in order)
        {
            // A flat object gives a flat frame.
            int row = (microscope.Height / 2) - microscope.Corners[k].Row;
            int column = (microscope.Width / 2) - microscope.Corners[k].Column;
            bool isBright = (uint)row < microscope.PupilHeight && (uint)column < microscope.PupilWidth;
            double gain = isBright ? microscope.Pupil[(row * microscope.PupilWidth) + column].Magnitude / peak : 0;
            Measure(k, _ => gain * flat);
        }

        for (int step = 0; step < Sweeps * order.Length && !cancellationToken.IsCancellationRequested; step++)
        {
            int k = order[step % order.Length], first = k * pixels;
            forth[k].Apply(spectrum, field);
            Measure(k, row => field[row - first].Magnitude);
            Correct(
                field,
                readings.Amplitudes.AsSpan(first, pixels),
                readings.Weights is null ? [] : readings.Weights.AsSpan(first, pixels),
                CapRatio * Errors[k],
                Trust(step % order.Length));
            back[k].AddAdjoint(field, spectrum);
        }

        void Measure(int k, Func<int, double> size) => Errors[k] = Math.Max(
            Median(samples[k], row => Math.Abs(size(row) - readings.Amplitudes[row])),
            lit[k] > 0.5 ? 0 : ShotError * quantum);

        double Trust(int place)
        {
            double[] peers = [.. order.Skip(place - PeerReach).Take((2 * PeerReach) + 1).Select(k => Errors[k])];
            double usual = FrameRatio * Medians.Ranked(peers, 3 * (peers.Length - 1) / 4), own = Errors[order[place]];
            return own > usual ? Math.Pow(usual / own, 2) : 1;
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

    /// <summary>Replaces a field by a share of the change that gives it the amplitudes. A 0 has the phase 0.</summary>
    [MethodImpl(Quad.HotLoop)]
    private static void Correct(
        Span<Complex> field, ReadOnlySpan<double> amplitudes, ReadOnlySpan<double> weights, double cap, double step)
    {
        Span<Vector128<double>> entries = MemoryMarshal.Cast<Complex, Vector128<double>>(field);
        for (int i = 0; i < entries.Length; i++)
        {
            double size = Math.Sqrt(Vector128.Dot(entries[i], entries[i])), error = amplitudes[i] - size;
            bool counts = Math.Abs(error) <= cap && (weights.IsEmpty || weights[i] != 0);
            error *= step;
            entries[i] = !counts ? default : size > 0 ? entries[i] * (error / size) : Vector128.Create(error, 0);
        }
    }
}
