using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// For intensities. The first start is the spectral estimate, and later ones are rougher and so more random. Every
/// other one evens out the rows' norms and then fits the amplitudes, which draws in from further away.
/// </summary>
internal sealed class SpectralStarts(Term term, int main) : StartSource
{
    private const int Probes = 64;

    // Power steps: enough for a good estimate, and a few for one that keeps some of its random start.
    private const int FullSteps = 16;
    private const int RoughSteps = 4;

    // Outliers inflate the median. A start that is too short is drawn out along the rows that agree, so each gets only
    // a share of the length that the intensities suggest.
    private const double FullLength = 0.8;
    private const double RoughLength = 0.2;
    private const double EvenedLength = 0.5;

    private readonly Spectrum _plain = new(term.Map);
    private readonly Lock _gate = new();
    private Column _intensities;
    private Column _counted;
    private Column _evenGains;
    private Spectrum? _even;
    private bool _isEvened;

    public override int DefaultCount => 30;

    public static bool Suits(Term term) => term.Settings.Shape is FormulaShape.Intensity or FormulaShape.Amplitude
        && term.Map is ComplexMap or { IsOperator: true };

    public override int Prepare(Column guess, in Run run, int count)
    {
        // A single start, as on a large image, takes no memory for the others.
        if (count > 1 && _even is null)
        {
            (_even, _intensities, _evenGains) = (new(term.Map), Column.Allocate(term.Rows), Column.Allocate(term.Rows));
        }

        Column intensities = count > 1 ? _intensities : term.State.Slopes, gains = term.Settings.RowWeights;
        term.Read(0);
        term.Map.Magnitudes(guess, intensities);
        bool areAmplitudes = term.Settings.Shape == FormulaShape.Amplitude;
        term.Map.Team.Run(new IntensityLoop(term.Sweep.Residuals, areAmplitudes, intensities), term.Rows);
        if (term.Settings.HasRowWeights)
        {
            gains = _counted = _counted.IsEmpty ? Column.Allocate(term.Rows) : _counted;
            TensorPrimitives.MinNumber(term.Settings.RowWeights.Span, 1, gains.Span);
            TensorPrimitives.Ceiling<double>(gains.Span, gains.Span);
        }

        _plain.Prepare(term, gains, intensities);
        _isEvened = false;
        return count;
    }

    public override void Write(int index, int seed, Evaluator sum)
    {
        var random = new SplitMix(seed, index);
        Term own = sum.Terms[main];
        int steps = index < 2 ? FullSteps : index % 3 * RoughSteps;
        if (index % 2 == 0)
        {
            _plain.Estimate(sum, own, steps, settles: index < 2, index == 0 ? FullLength : RoughLength, ref random);
        }
        else
        {
            EvenOut(sum, own, _even!);
            _even!.Estimate(sum, own, steps, settles: index < 2, EvenedLength, ref random);
            _even.FitAmplitudes(sum, own, _intensities);
        }

        FaceTheBounds(sum);
    }

    /// <summary>Intensities do not tell x from −x, but bounds may.</summary>
    private static void FaceTheBounds(Evaluator sum)
    {
        double excess = 0;
        for (int j = 0; sum.Bounds is { } box && j < sum.Unknowns; j++)
        {
            double x = sum.X[j];
            excess += Math.Abs(x - box.Clamp(j, x)) - Math.Abs(x + box.Clamp(j, -x));
        }

        if (excess > 0)
        {
            sum.Team.Scale(-1, sum.X, sum.X);
        }
    }

    /// <summary>Estimates the rows' norms from random products, when a search first gets this far.</summary>
    private void EvenOut(Evaluator sum, Term own, Spectrum even)
    {
        lock (_gate)
        {
            if (_isEvened)
            {
                return;
            }

            var random = new SplitMix(0, -1);
            Column image = own.Sweep.Adjoint, gains = _evenGains;
            sum.Team.Clear(gains);
            for (int probe = 0; probe < Probes; probe++)
            {
                _plain.Draw(sum.X, ref random);
                own.Map.Magnitudes(sum.X, image);
                sum.Team.Multiply(1, image, image, image);
                sum.Team.Add(gains, 1, image, gains);
            }

            for (int i = 0; i < gains.Length; i++)
            {
                gains[i] = gains[i] > 0 ? _plain.Gains[i] / gains[i] : 0;
            }

            even.Prepare(own, gains, _intensities);
            _isEvened = true;
        }
    }

    /// <summary>Replaces each |u| by the intensity that was measured, given the residual there.</summary>
    private readonly struct IntensityLoop(Column residuals, bool areAmplitudes, Column values) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                TV u = values.Load<TV>(i);
                TV measured = TV.Max((areAmplitudes ? u : u * u) - residuals.Load<TV>(i), default);
                values.Store(i, areAmplitudes ? measured * measured : measured);
            }

            return default;
        }
    }
}
