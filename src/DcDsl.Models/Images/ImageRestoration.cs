using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// Removes noise, impulse noise and blur: minimises loss(Bx − y) + penalty(horizontal and vertical differences of x)
/// for each channel. L1 gives anisotropic total variation, and <c>GroupNorm(2, lambda, strided: true)</c> the isotropic
/// one.
/// </summary>
public sealed class ImageRestoration
{
    private readonly int _width;
    private readonly int _height;
    private readonly double[][] _channels;
    private readonly GaussianBlur? _blur;

    /// <summary>An image of one channel or several, each row-major, with pixels in 0..1.</summary>
    public ImageRestoration(int width, int height, params double[][] channels)
    {
        int pixels = Require.Shape(width, height);
        ArgumentNullException.ThrowIfNull(channels);
        if (channels.Length == 0)
        {
            throw new ArgumentException("An image needs at least one channel.", nameof(channels));
        }

        foreach ((int index, double[] channel) in channels.Index())
        {
            string name = Invariant($"{nameof(channels)}[{index}]");
            Require.Length(channel, pixels, "pixel", name);
            Require.Finite(channel, name);
        }

        (_width, _height) = (width, height);
        _channels = Array.ConvertAll(channels, channel => channel.ToArray());
    }

    /// <summary>The standard deviation, in pixels, of the Gaussian blur B to undo. The default, 0, is none.</summary>
    public double Blur
    {
        get;
        init
        {
            field = Require.NonNegative(value, nameof(Blur));
            _blur = value > 0 ? new GaussianBlur(_width, _height, value) : null;
        }
    }

    /// <summary>Whether every pixel is held in 0..1. That matters most in deblurring, which overshoots.</summary>
    public bool IsBounded { get; init; }

    /// <summary>The method. The default is the adaptive one.</summary>
    public Schedule Schedule { get; init; } = new AdaptiveSchedule();

    /// <summary>The peak signal-to-noise ratio of an image against a reference, in decibels, for a peak of 1.</summary>
    public static double PeakSignalToNoise(double[] image, double[] reference)
    {
        ArgumentNullException.ThrowIfNull(reference);
        Require.Length(image, reference.Length, "pixel of the reference");
        return -20 * Math.Log10(TensorPrimitives.Distance<double>(image, reference) / Math.Sqrt(image.Length));
    }

    /// <summary>Restores the image. Cancelling returns the best one so far.</summary>
    public RestoredImage Fit<TLoss, TPenalty>(
        TLoss loss, TPenalty penalty, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        (double[] Pixels, SolveResult Result)[] restored = Array.ConvertAll(_channels, channel =>
            new SignalSolver(channel, _width, radii: [1], options, cancellationToken)
                .Solve<TPenalty>(Create(channel, loss, penalty), l1 => Create(channel, loss, l1)));

        return new RestoredImage(
            [.. restored.Select(channel => channel.Pixels)],
            restored.Select(channel => channel.Result).Aggregate(Reports.Beside));
    }

    private Problem Create<TLoss, TPenalty>(double[] channel, TLoss loss, TPenalty penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        Problem problem = _blur is null
            ? new DenoisingProblem<TLoss, TPenalty>(channel, _width, _height, loss, penalty)
            : new DeblurringProblem<TLoss, TPenalty>(_blur, channel, _width, _height, loss, penalty);
        problem.Schedule = Schedule;
        if (IsBounded)
        {
            problem.SetBounds(new double[channel.Length], [.. Enumerable.Repeat(1.0, channel.Length)]);
        }

        return problem;
    }
}
