using System.Numerics;
using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>
/// Ptychography with the spectrum for its unknowns, where the solver's diagonal scaling evens out how often each
/// frequency is seen. Residuals are in units of their frame's noise, which differs a hundredfold between bright and
/// dark ones.
/// </summary>
internal sealed class SpectrumStatement : Statement
{
    // No frame is trusted to less than this share of the usual error for its brightness.
    private const double LeastShare = 0.1;

    // The median size of a standard normal number.
    private const double MedianMiss = 0.6745;

    private readonly Microscope _microscope;
    private readonly double[] _noise;
    private readonly double[] _prior;
    private readonly double[] _weights;
    private readonly double _smoothness;

    public SpectrumStatement(Readings readings, Microscope microscope, Projections start, double smoothness)
        : base(readings)
    {
        double usual = Medians.Scale(start.Errors.Zip(start.Levels, (error, level) => level > 0 ? error / level : 0));
        double typical = Medians.Scale(start.Errors);
        _noise =
        [
            .. start.Errors.Zip(start.Levels, (error, level) => Math.Max(error, LeastShare * usual * level))
                .Select(error => (error > 0 ? error : typical) / MedianMiss),
        ];
        (_microscope, Start) = (microscope, start.Spectrum);
        Stragglers = new(readings, microscope.Pupil.Length, MedianMiss);
        _smoothness = smoothness / Math.Pow(typical / MedianMiss, 2);
        (_prior, _weights) = (Prior(start.Levels), new double[2 * Start.Length]);
    }

    public override Complex[] Start { get; }

    public override Stragglers Stragglers { get; }

    public override double? StartMiss => MedianMiss;

    /// <summary>A prior for still less noise would change nothing that can be seen, and take long to meet.</summary>
    public override double Resolution => 1e-3;

    /// <summary>The noise itself moves the minimum by a share of the objective that is dozens of times this.</summary>
    public override double? Tolerance => 1e-3;

    public override double Unit(int row) => _noise[row / _microscope.Pupil.Length];

    public override void Expect(Problem problem, double typical)
    {
        double noise = typical / MedianMiss;
        (int width, int height) = (_microscope.Width, _microscope.Height);
        double[] across = [.. Enumerable.Range(0, width).Select(column => Bend(column, width))];
        for (int row = 0, i = 0; row < height; row++)
        {
            double down = Bend(row, height);
            for (int column = 0; column < width; column++, i++)
            {
                _weights[2 * i] = _weights[(2 * i) + 1] =
                    (noise * noise * _prior[i]) + (_smoothness * (down + across[column]));
            }
        }

        problem.Terms[1].SetRowWeights(_weights);

        // What a difference of neighbours multiplies the power of a frequency by.
        static double Bend(int index, int length) => 2 - (2 * double.CosPi(2.0 * (index - (length / 2)) / length));
    }

    public override Complex[] Signal(Complex[] x) => _microscope.ObjectOf(x);

    /// <summary>A deviance residual is about twice the amplitude's, so the prior is put in those units.</summary>
    protected override Problem DeclareCounts()
    {
        PhotonSpectrumProblem problem = new(_microscope.Frames, Readings.Amplitudes);
        problem.Terms[1].Weight = Math.Pow(2 * Medians.Scale(_noise), 2);
        return problem;
    }

    protected override Problem Declare<TLoss>(TLoss loss)
    {
        int pixels = _microscope.Pupil.Length;
        double[] inverseNoise = GC.AllocateUninitializedArray<double>(Readings.Amplitudes.Length);
        for (int k = 0; k < _noise.Length; k++)
        {
            inverseNoise.AsSpan(k * pixels, pixels).Fill(1 / _noise[k]);
        }

        return new SpectrumProblem<TLoss>(_microscope.Frames, Readings.Amplitudes, inverseNoise, loss);
    }

    /// <summary>
    /// The inverse variance that each part of a frequency is expected to have: that of the frames which see it, each
    /// counted by how well. Without it, the faint rim of a measured pupil fills the object with amplified noise.
    /// </summary>
    private double[] Prior(double[] levels)
    {
        double[] gains = Array.ConvertAll(_microscope.Pupil, entry => entry.Magnitude * entry.Magnitude);
        double[] sight = new double[Start.Length], power = new double[sight.Length], scaled = [.. gains];
        double meanGain = TensorPrimitives.Average<double>(gains);
        foreach ((int k, WindowOperator window) in _microscope.Windows.Index())
        {
            double level = Math.Max(levels[k] / _noise[k], 1);
            TensorPrimitives.Divide(gains, _noise[k] * _noise[k], scaled);
            window.TryAddColumnSquares(scaled, sight);
            TensorPrimitives.Multiply(gains, level * level / (2 * meanGain), scaled);
            window.TryAddColumnSquares(scaled, power);
        }

        TensorPrimitives.Divide(sight, power, sight);
        double strictest = sight.Max();
        return Array.ConvertAll(sight, weight => weight > 0 ? weight : strictest);
    }
}
