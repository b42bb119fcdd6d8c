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

    /// <summary>
    /// Restores all channels together under total variation, where a difference costs λ times its length over the
    /// channels. Their edges then fall in the same places, and leave no coloured fringe. It takes several times longer.
    /// </summary>
    /// <param name="loss">The loss, on the samples of all channels.</param>
    /// <param name="lambda">The weight of the total variation.</param>
    /// <param name="isotropic">Whether a pixel's horizontal and vertical differences are in one length too.</param>
    /// <param name="options">The options of the solve.</param>
    /// <param name="cancellationToken">Ends the solve early, with the best image so far.</param>
    public RestoredImage FitJointly<TLoss>(
        TLoss loss,
        double lambda,
        bool isotropic = false,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
    {
        int channels = _channels.Length;
        Require.Shape(2 * channels, _width * _height, "differences");
        var penalty = new GroupNorm(isotropic ? 2 * channels : channels, lambda, strided: true);
        var differences = new ColourDifferences(_width, _height, channels);
        double[] samples = [.. _channels.SelectMany(channel => channel)];
        Problem problem = _blur is null
            ? new ColourProblem<TLoss>(samples, differences, loss)
            : new ColourDeblurringProblem<TLoss>(new ColourBlur(_blur, channels), samples, differences, loss);
        ((Term<GroupNorm>)problem.Terms[1]).Penalty = penalty;
        (double[] x, SolveResult result) = new SignalSolver(samples, _width, radii: [1], options, cancellationToken)
            .FromData(Prepare(problem, samples.Length));
        return new RestoredImage([.. x.Chunk(_width * _height)], result);
    }

    private Problem Create<TLoss, TPenalty>(double[] channel, TLoss loss, TPenalty penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty> => Prepare(
        _blur is null
            ? new DenoisingProblem<TLoss, TPenalty>(channel, _width, _height, loss, penalty)
            : new DeblurringProblem<TLoss, TPenalty>(_blur, channel, _width, _height, loss, penalty),
        channel.Length);

    private Problem Prepare(Problem problem, int samples)
    {
        problem.Schedule = Schedule;
        if (IsBounded)
        {
            problem.SetBounds(new double[samples], [.. Enumerable.Repeat(1.0, samples)]);
        }

        return problem;
    }
}
