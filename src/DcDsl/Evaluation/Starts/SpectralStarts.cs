using DcDsl.Algebra;
using DcDsl.CompilerServices;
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

    private readonly Column _intensities = Column.Allocate(term.Rows);
    private readonly Spectrum _plain = new(term.Rows, term.Map.Domain.Unknowns);
    private readonly Spectrum _even = new(term.Rows, term.Map.Domain.Unknowns);
    private readonly Lock _gate = new();
    private bool _isEvened;

    public override int DefaultCount => 30;

    public override int Prepare(Column guess, in Run run, int count)
    {
        Column u = term.Map.Point;
        term.Read(0);
        for (int i = 0; i < term.Rows; i++)
        {
            _intensities[i] = Math.Max((u[i] * u[i]) - term.Sweep.Residuals[i], 0);
            _plain.Gains[i] = term.Settings.RowWeights[i] > 0 ? 1 : 0;
        }

        _plain.Prepare(term.Map, _intensities, uniform: !term.Settings.HasRowWeights);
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
            _plain.Estimate(sum, own, steps, index == 0 ? FullLength : RoughLength, ref random);
        }
        else
        {
            EvenOut(sum, own);
            _even.Estimate(sum, own, steps, EvenedLength, ref random);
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
    private void EvenOut(Evaluator sum, Term own)
    {
        lock (_gate)
        {
            if (_isEvened)
            {
                return;
            }

            var random = new SplitMix(0, -1);
            Column image = own.Sweep.Adjoint, gains = _even.Gains;
            sum.Team.Clear(gains);
            for (int probe = 0; probe < Probes; probe++)
            {
                _plain.Draw(sum.X, ref random);
                own.Map.Image(sum.X, image);
                sum.Team.Multiply(1, image, image, image);
                sum.Team.Add(gains, 1, image, gains);
            }

            for (int i = 0; i < gains.Length; i++)
            {
                gains[i] = gains[i] > 0 ? _plain.Gains[i] / gains[i] : 0;
            }

            _even.Prepare(own.Map, _intensities, uniform: false);
            _isEvened = true;
        }
    }
}
