using System.Numerics;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>The optics of Fourier ptychography, as operators.</summary>
internal sealed class Microscope
{
    private readonly FourierTransform _lens;

    public Microscope(int width, int height, Complex[] pupil, int pupilWidth, (int Row, int Column)[] corners)
    {
        ArgumentNullException.ThrowIfNull(pupil);
        ArgumentNullException.ThrowIfNull(corners);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pupilWidth);
        Require.Finite(pupil, nameof(pupil));
        if (pupil.Length % pupilWidth != 0 || !pupil.AsSpan().ContainsAnyExcept(Complex.Zero))
        {
            throw new ArgumentException(
                Invariant($"pupil needs whole rows of {pupilWidth} entries, of which some are not 0."), nameof(pupil));
        }

        ArgumentOutOfRangeException.ThrowIfZero(corners.Length);
        (Width, Height, Pupil, PupilWidth, Corners) = (width, height, [.. pupil], pupilWidth, [.. corners]);
        Spectrum = new(width, height);
        Windows = Array.ConvertAll(corners, at =>
            new WindowOperator(width, height, at.Row, at.Column, pupilWidth, PupilHeight));
        _lens = new FourierTransform(pupilWidth, PupilHeight).Inverse;
        Frames = ComplexOperator.Stack(Through(Pupil));
    }

    public int Width { get; }

    public int Height { get; }

    public Complex[] Pupil { get; }

    public int PupilWidth { get; }

    public int PupilHeight => Pupil.Length / PupilWidth;

    public (int Row, int Column)[] Corners { get; }

    public int Count => Corners.Length;

    public WindowOperator[] Windows { get; }

    /// <summary>From the object to its spectrum.</summary>
    public CentredTransform Spectrum { get; }

    /// <summary>From the spectrum to the fields of all frames.</summary>
    public ComplexOperator Frames { get; }

    public Complex[] ObjectOf(Complex[] spectrum)
    {
        var image = new Complex[spectrum.Length];
        Spectrum.ApplyAdjoint(spectrum, image);
        return image;
    }

    /// <summary>From the spectrum to the field of each frame, through any pupil.</summary>
    public ComplexOperator[] Through(Complex[] pupil)
    {
        var mask = new MaskOperator(pupil);
        return Array.ConvertAll(Windows, window => window.Then(mask).Then(_lens));
    }
}
