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
        Statement statement = State(Read(measurements), cancellationToken);

        // The problem keeps its own copy of the amplitudes, and an image has no memory to spare.
        var gauge = new Gauge(statement, scratch: statement.Readings.Amplitudes);
        Attempt best = Search(statement, gauge, finishes: true, options ?? new(), cancellationToken);
        return new(statement.Signal(best.X), best.Ignored, best.Misfit, best.Cap, best.Result);
    }

    /// <summary>Fits under a loss of your own on the amplitudes, from where the falling cap has led.</summary>
    public PhaseFit Fit<TLoss>(
        double[] measurements, TLoss loss, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
    {
        Statement statement = State(Read(measurements), cancellationToken);
        var gauge = new Gauge(statement, new double[measurements.Length]);
        Problem problem = statement.Create(loss, Schedule);
        Attempt start = Search(statement, gauge, finishes: false, options ?? new(), cancellationToken);
        statement.Expect(problem, start.Typical);
        SolveResult result =
            start.Budget.Solve(problem, Parts(start.X), statement.Tolerance) with { Starts = start.Result.Starts };
        gauge.Look(problem.Terms[0], Parts(start.X));
        int[] ignored = Array.FindAll(problem.Terms[0].IgnoredRows(Parts(start.X)), statement.Readings.Counts);
        return new(statement.Signal(start.X), ignored, gauge.Misfit, null, result);
    }

    private protected abstract Statement State(Readings readings, CancellationToken cancellationToken);

    private protected Readings Read(double[] measurements)
    {
        Require.Length(measurements, Operator.Outputs, "output of the operator");
        return new(measurements, TakesAmplitudes, BadPixels);
    }

    private static Span<double> Parts(Span<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    private Attempt Search(
        Statement statement, Gauge gauge, bool finishes, SolveOptions options, CancellationToken cancellationToken)
    {
        var cap = new FallingCap(statement, gauge, Schedule);
        int most = statement.Start is not null ? 1
            : options.Starts ?? (Operator.Outputs <= MostRetriedRows ? DefaultStarts : 1);
        Attempt best = From(0);
        for (int start = 1; start < most && best.Misfit > PhaseFit.DoubtfulMisfit; start++)
        {
            if (cancellationToken.IsCancellationRequested)
            {
                return best with { Result = best.Result with { Status = SolveStatus.Cancelled } };
            }

            Attempt next = From(start);
            (Attempt kept, Attempt lost) = next.Typical < best.Typical ? (next, best) : (best, next);
            best = kept with { Result = kept.Result.After(lost.Result) };
        }

        return best;

        Attempt From(int start)
        {
            Complex[] x = statement.Start ?? new Complex[Operator.Inputs];
            var budget = new Budget(options, start, cancellationToken);
            int candidates = statement.Start is not null ? 0 : start == 0 ? 1 : LaterCandidates;
            SolveResult result = cap.Descend(Parts(x), candidates, finishes, budget);
            return new(x, gauge.Past(cap.Cap), gauge.Misfit, gauge.Typical, cap.Cap, result, budget);
        }
    }

    private sealed record Attempt(
        Complex[] X, int[] Ignored, double Misfit, double Typical, double Cap, SolveResult Result, Budget Budget);
}
