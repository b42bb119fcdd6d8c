using System.Numerics;

namespace DcDsl.Models;

/// <summary>
/// Fourier ptychography with a known pupil P: frame k is |IFFT₂(P ⊙ Xₖ)|². X is the unitary transform of the object
/// with frequency 0 moved to the centre, and Xₖ its window of P's shape at corner k. Each frame is weighed by its own
/// noise, and frequencies that the frames hardly see are kept as small as the frames suggest.
/// </summary>
public sealed class Ptychography : PhaseModel
{
    private readonly Microscope _microscope;

    /// <summary>Describes the microscope.</summary>
    /// <param name="width">The pixels in a row of the object.</param>
    /// <param name="height">Its rows.</param>
    /// <param name="pupil">P, row-major, with the shape of a frame.</param>
    /// <param name="pupilWidth">The pixels in a row of it.</param>
    /// <param name="corners">The top left corner of each frame's window, counted from 0.</param>
    public Ptychography(int width, int height, Complex[] pupil, int pupilWidth, (int Row, int Column)[] corners)
        : this(new Microscope(width, height, pupil, pupilWidth, corners))
    {
    }

    private Ptychography(Microscope microscope)
        : base(microscope.Spectrum.Then(microscope.Frames), microscope.Count) => _microscope = microscope;

    /// <summary>
    /// The start that a fit would take: two sweeps of projections that pass over gross outliers. It takes about as
    /// long as two of the solver's iterations, and is enough to see the object.
    /// </summary>
    public Complex[] Preview(double[] measurements, CancellationToken cancellationToken = default) =>
        _microscope.ObjectOf(new Projections(_microscope, Read(measurements), Start, cancellationToken).Spectrum);

    private protected override Statement State(Readings readings, CancellationToken cancellationToken) =>
        new SpectrumStatement(readings, _microscope, new(_microscope, readings, Start, cancellationToken), Smoothness);
}
