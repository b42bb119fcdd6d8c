using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// For intensities. The first start is the spectral estimate, and later ones are rougher and so more random. Every
/// other one evens out the rows' norms. Those and the first then fit the amplitudes, by <see cref="SpectralFlow"/>.
/// </summary>
internal sealed class SpectralStarts(Term term, int main) : StartSource
{
    private const int Probes = 64;

    // Power steps: enough for a good estimate; fewer for one that is tried again if it fails; and a few for one that
    // keeps some of its random start.
    private const int FullSteps = 16;
    private const int BriefSteps = 8;
    private const int RoughSteps = 4;

    // Outliers inflate the median. A start that is too short is drawn out along the rows that agree, so each gets only
    // a share of the length that the intensities suggest.
    private const double FullLength = 0.8;
    private const double RoughLength = 0.2;
    private const double EvenedLength = 0.5;

    // A flow that leaves more than this share of a typical amplitude has probably met a wrong minimum. A solve from
    // there costs as much as dozens of flows, so a few others are tried first. Without them, a search at
    // 200×50 takes 1.7 times as long.
    private const double DoubtfulMisfit = 0.1;
    private const int Retries = 5;

    private readonly Spectrum _plain = new(term.Map);
    private readonly Lock _gate = new();
    private Column _counted;
    private Further? _further;
    private bool _isEvened;

    public override int DefaultCount => 30;

    private bool FitsAmplitudes => term.Settings.Shape == FormulaShape.Amplitude;

    public static bool Suits(Term term) => term.Settings.Shape is FormulaShape.Intensity or FormulaShape.Amplitude
        && term.Map is ComplexMap or { IsOperator: true };

    public override int Prepare(Column guess, in Run run, int count)
    {
        // A lone estimate, as on a large image, is written before any solve, and so can work in the term's memory.
        Further? further = count > 1 || !FitsAmplitudes ? _further ??= new(term.Map) : null;
        Column intensities = further?.Intensities ?? term.State.Slopes;
        term.Read(0);
        term.Map.Magnitudes(guess, intensities);
        WriteMeasured(intensities);
        _plain.Prepare(term, Counted(), intensities, further?.PlainScores ?? intensities);
        _isEvened = false;
        return count;
    }

    public override void Write(int index, int seed, Evaluator sum)
    {
        var random = new SplitMix(seed, index);
        Term own = sum.Terms[main];

        // The flow knows nothing of the terms or bounds that make up for too few rows.
        bool flows = index == 0 ? !FitsAmplitudes && sum is { Terms: [_], Bounds: null } : index % 2 == 1;
        Spectrum spectrum = Estimate(index, flows && index == 0 ? BriefSteps : FullSteps, sum, own, ref random);
        if (flows && _further is { } further)
        {
            double misfit = spectrum.FitAmplitudes(sum, own, further.Intensities);
            if (index == 0 && misfit > DoubtfulMisfit)
            {
                Retry(sum, own, further, ref random);
            }
        }

        FaceTheBounds(sum);
    }

    private Spectrum Estimate(int index, int fullSteps, Evaluator sum, Term own, ref SplitMix random)
    {
        int steps = index < 2 ? fullSteps : index % 3 * RoughSteps;
        if (index % 2 == 0 || _further is not { } further)
        {
            _plain.Estimate(sum, own, steps, settles: index < 2, index == 0 ? FullLength : RoughLength, ref random);
            return _plain;
        }

        EvenOut(sum, own, further);
        further.Even.Estimate(sum, own, steps, settles: index < 2, EvenedLength, ref random);
        return further.Even;
    }

    /// <summary>Replaces the first start by another estimate whose amplitudes do fit, if a few turn one up.</summary>
    private void Retry(Evaluator sum, Term own, Further further, ref SplitMix random)
    {
        further.First.CopyFrom(sum.X);
        for (int k = 1; k <= Retries; k++)
        {
            Spectrum spectrum = Estimate(k, FullSteps, sum, own, ref random);
            if (spectrum.FitAmplitudes(sum, own, further.Intensities) <= DoubtfulMisfit)
            {
                return;
            }
        }

        sum.X.CopyFrom(further.First);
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

    /// <summary>Replaces each |u| by the intensity that was measured, given the residual there.</summary>
    private void WriteMeasured(Column values)
    {
        (Column residuals, bool areAmplitudes) = (term.Sweep.Residuals, FitsAmplitudes);
        for (int i = 0, rows = term.Rows; i < rows; i++)
        {
            double measured = Math.Max((areAmplitudes ? values[i] : values[i] * values[i]) - residuals[i], 0);
            values[i] = areAmplitudes ? measured * measured : measured;
        }
    }

    /// <summary>1 for each row with a weight, and 0 for the others.</summary>
    private Column Counted()
    {
        Column weights = term.Settings.RowWeights;
        if (!term.Settings.HasRowWeights)
        {
            return weights;
        }

        _counted = _counted.IsEmpty ? Column.Allocate(term.Rows) : _counted;
        for (int i = 0; i < term.Rows; i++)
        {
            _counted[i] = weights[i] > 0 ? 1 : 0;
        }

        return _counted;
    }

    /// <summary>Estimates the rows' norms from random products, when a search first gets this far.</summary>
    private void EvenOut(Evaluator sum, Term own, Further further)
    {
        lock (_gate)
        {
            if (_isEvened)
            {
                return;
            }

            var random = new SplitMix(0, -1);
            Column image = own.Sweep.Adjoint, gains = further.Gains;
            sum.Team.Clear(gains);
            for (int probe = 0; probe < Probes && !Checkpoint.IsCancelled; probe++)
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

            further.Even.Prepare(own, gains, further.Intensities, further.EvenScores);
            _isEvened = true;
        }
    }

    /// <summary>The memory that the starts after the first need.</summary>
    private sealed class Further(RowMap map)
    {
        public Spectrum Even { get; } = new(map);

        public Column Intensities { get; } = Column.Allocate(map.Rows);

        public Column First { get; } = Column.Allocate(map.Domain.Unknowns);

        public Column Gains { get; } = Column.Allocate(map.Rows);

        public Column PlainScores { get; } = Column.Allocate(map.Rows);

        public Column EvenScores { get; } = Column.Allocate(map.Rows);
    }
}
