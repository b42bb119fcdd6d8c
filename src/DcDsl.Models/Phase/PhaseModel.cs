using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// Recovers a complex x, up to a global phase, from the intensities |Ax|² with outliers among them. It fits the
/// amplitudes, and chooses its start and its cap from the data.
/// </summary>
public abstract class PhaseModel
{
    // A doubtful fit is tried again from other starts, each the best of a few candidates. On a larger problem, starts
    // differ so little in their luck that this is not worth its time.
    private const int DefaultStarts = 4;
    private const int LaterCandidates = 4;
    private const int MostRetriedRows = 1 << 15;

    // A wrong frame can hide another, or spoil a neighbour, which the next fit clears.
    private const int MostRefits = 4;

    private readonly int _frameLength;

    private protected PhaseModel(ComplexOperator map, int frames) =>
        (Operator, _frameLength) = (map, map.Outputs / frames);

    /// <summary>A, which takes the signal to the fields at the detector, frame after frame.</summary>
    public ComplexOperator Operator { get; }

    /// <summary>Whether the measurements are the amplitudes |Ax|, and not their squares.</summary>
    public bool TakesAmplitudes { get; set; }

    /// <summary>True for what to leave out: an entry for each measurement, or for each pixel of one frame.</summary>
    public bool[]? BadPixels
    {
        get;
        set => field = value is null || value.Length == _frameLength || value.Length == Operator.Outputs
            ? value
            : throw new ArgumentException(
                Invariant($"BadPixels has {value.Length} entries, but a frame has {_frameLength} ") +
                Invariant($"and there are {Operator.Outputs} measurements."),
                nameof(value));
    }

    /// <summary>λ of a further term λ/2·Σ|xᵢ − xⱼ|² over neighbours. The default, 0, is none.</summary>
    public double Smoothness { get; set => field = Require.NonNegative(value, nameof(Smoothness)); }

    /// <summary>A signal to start from. By default the model finds one.</summary>
    public Complex[]? Start
    {
        get;
        set
        {
            Require.Finite(value, nameof(Start));
            field = value is null || value.Length == Operator.Inputs
                ? value
                : throw new ArgumentException(
                    Invariant($"Start has {value.Length} entries, but the signal has {Operator.Inputs}."),
                    nameof(value));
        }
    }

    /// <summary>The method. The default is the adaptive one.</summary>
    public Schedule Schedule { get; set; } = new AdaptiveSchedule();

    /// <summary>The measurements that a signal would give, with no noise.</summary>
    public double[] Predict(Complex[] signal)
    {
        ArgumentNullException.ThrowIfNull(signal);
        var fields = new Complex[Operator.Outputs];
        Operator.Apply(signal, fields);
        return Array.ConvertAll(fields, field => TakesAmplitudes ? field.Magnitude : field.Magnitude * field.Magnitude);
    }

    /// <summary>Fits under a capped squared loss, whose cap comes from the data.</summary>
    /// <param name="measurements">One for each output of the operator. NaN is missing, and a negative one is 0.</param>
    /// <param name="options">The iterations are those of all the solves from one start together.</param>
    /// <param name="cancellationToken">Ends the fit early, with the signal so far.</param>
    public PhaseFit Fit(
        double[] measurements, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        Survey survey = Screen(measurements, finishes: true, options ?? new(), cancellationToken);
        Attempt best = survey.Best;
        int[] ignored = survey.Gauge.Past(best.Cap);
        return Report(survey, measurements, ignored, best.Cap, best.Result);
    }

    /// <summary>
    /// Fits under a loss of your own on the amplitudes, from where the falling cap has led. Under <see cref="Poisson"/>
    /// it maximises the likelihood of the intensities as counts of photons, and the objective is half the deviance.
    /// </summary>
    public PhaseFit Fit<TLoss>(
        double[] measurements, TLoss loss, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
    {
        Survey survey = Screen(measurements, finishes: false, options ?? new(), cancellationToken);
        (Statement statement, Attempt start) = (survey.Statement, survey.Best);
        Problem problem = statement.Create(loss, Schedule);
        statement.Expect(problem, start.Typical);
        SolveResult result = start.Budget.Solve(problem, Parts(start.X), statement.Tolerance);
        survey.Cap.Look(Parts(start.X));
        int[] ignored = Array.FindAll(problem.Terms[0].IgnoredRows(Parts(start.X)), statement.Readings.Counts);
        return Report(survey, measurements, ignored, null, result with { Starts = start.Result.Starts });
    }

    private protected abstract Statement State(Readings readings, CancellationToken cancellationToken);

    private protected Readings Read(double[] measurements)
    {
        Require.Length(measurements, Operator.Outputs, "output of the operator");
        return new(measurements, TakesAmplitudes, BadPixels);
    }

    private static Span<double> Parts(Span<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    private Readings Read(double[] measurements, int[] leftOut)
    {
        bool[] bad = [.. measurements.Select((_, i) => IsBad(i))];
        Array.ForEach(leftOut, frame => bad.AsSpan(frame * _frameLength, _frameLength).Fill(true));
        return new(measurements, TakesAmplitudes, bad);
    }

    private bool IsBad(int index) => BadPixels?[index % BadPixels.Length] == true;

    private PhaseFit Report(Survey survey, double[] measurements, int[] ignored, double? cap, SolveResult result)
    {
        IEnumerable<int> leftOut = survey.LeftOut
            .SelectMany(frame => Enumerable.Range(frame * _frameLength, _frameLength))
            .Where(i => !double.IsNaN(measurements[i]) && !IsBad(i));
        ignored = survey.LeftOut is [] ? ignored : [.. ignored.Concat(leftOut).Order()];
        return new(survey.Statement.Signal(survey.Best.X), ignored, survey.Gauge.Misfit, cap, result)
        {
            WrongFrames = survey.LeftOut,
        };
    }

    /// <summary>
    /// Fits, and then again without the frames that the fit shows to be wrong. They have had a part in the start and
    /// in the estimates of the noise, so it begins anew.
    /// </summary>
    private Survey Screen(
        double[] measurements, bool finishes, SolveOptions options, CancellationToken cancellationToken)
    {
        Readings readings = Read(measurements);
        FrameCheck frames = new(readings, _frameLength);
        int[] leftOut = frames.Saturated();
        for (int round = 0; ; round++)
        {
            readings = round == 0 && leftOut is [] ? readings : Read(measurements, leftOut);
            Statement statement = State(readings, cancellationToken);

            // The problem keeps its own copy of the amplitudes, and an image has no memory to spare.
            Gauge gauge = new(statement, scratch: finishes ? readings.Amplitudes : new double[measurements.Length]);
            FallingCap cap = new(statement, gauge, Schedule);
            Attempt best = Search(statement, gauge, cap, finishes, options, cancellationToken);
            bool isLast =
                round == MostRefits || best.Result.Iterations == 0 || cancellationToken.IsCancellationRequested;
            int[] wrong = isLast ? leftOut : frames.Wrong(gauge, leftOut);
            if (wrong.SequenceEqual(leftOut))
            {
                return new(statement, gauge, cap, best, leftOut);
            }

            leftOut = wrong;
        }
    }

    /// <summary>The best of a few starts, at which the gauge is left looking.</summary>
    private Attempt Search(
        Statement statement,
        Gauge gauge,
        FallingCap cap,
        bool finishes,
        SolveOptions options,
        CancellationToken cancellationToken)
    {
        int most = statement.Start is not null ? 1
            : options.Starts ?? (Operator.Outputs <= MostRetriedRows ? DefaultStarts : 1);
        Attempt best = From(0);
        for (int start = 1; start < most && gauge.Misfit > PhaseFit.DoubtfulMisfit; start++)
        {
            if (cancellationToken.IsCancellationRequested)
            {
                return best with { Result = best.Result with { Status = SolveStatus.Cancelled } };
            }

            Attempt next = From(start);
            bool isBetter = cap.IsLower(Parts(next.X), Parts(best.X), Math.Min(next.Cap, best.Cap));
            (Attempt kept, Attempt lost) = isBetter ? (next, best) : (best, next);
            best = kept with { Result = kept.Result.After(lost.Result) };
            cap.Look(Parts(best.X));
        }

        return best;

        Attempt From(int start)
        {
            Complex[] x = statement.Start ?? new Complex[Operator.Inputs];
            var budget = new Budget(options, start, cancellationToken);
            int candidates = statement.Start is not null ? 0 : start == 0 ? 1 : LaterCandidates;
            SolveResult result = cap.Descend(Parts(x), candidates, finishes, budget);
            return new(x, cap.Followed, cap.Cap, result, budget);
        }
    }

    private sealed record Attempt(Complex[] X, double Typical, double Cap, SolveResult Result, Budget Budget);

    private sealed record Survey(Statement Statement, Gauge Gauge, FallingCap Cap, Attempt Best, int[] LeftOut);
}
