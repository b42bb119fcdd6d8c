using System.Numerics;

namespace DcDsl.Models;

/// <summary>What phase retrieval found.</summary>
/// <param name="Signal">x, up to a global phase. An image is row-major.</param>
/// <param name="Ignored">The measurements, counted from 0, that the loss takes for outliers.</param>
/// <param name="Misfit">
/// The median error of an amplitude over the median amplitude, of the measurements that saw light. Far above the noise,
/// it shows a wrong model or minimum.
/// </param>
/// <param name="Cap">The cap that was chosen from the data, or null under a loss of your own.</param>
/// <param name="Result">How the last solve ended, with the work of all.</param>
public sealed record PhaseFit(Complex[] Signal, int[] Ignored, double Misfit, double? Cap, SolveResult Result)
{
    /// <summary>From a spectral start, a misfit above this suggests a wrong minimum.</summary>
    public const double DoubtfulMisfit = 0.1;

    /// <summary>
    /// The frames, counted from 0, that are wrong as a whole and were left out. Their pixels are among
    /// <see cref="Ignored"/>.
    /// </summary>
    public int[] WrongFrames { get; init; } = [];
}
