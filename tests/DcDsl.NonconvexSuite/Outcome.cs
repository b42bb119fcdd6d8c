using System.Diagnostics;

namespace DcDsl.NonconvexSuite;

/// <summary>A kind of case, and the share of its answers that must reach their target.</summary>
internal sealed record Kind(string Name, Func<int, Case> Make, double Rate)
{
    public static Kind[] All { get; } =
    [
        new("curves", seed => new CurveCase(seed), 0.97),
        new("blocks", seed => new BlockCase(seed), 0.95),
        new("trends", seed => new TrendCase(seed), 0.93),
        new("subsets", seed => new SubsetCase(seed), 0.995),
        new("regressions", seed => new RegressionCase(seed), 0.99),
        new("phase", seed => new PhaseCase(seed), 0.95),
    ];
}

/// <summary>How the library does on one case.</summary>
internal sealed class Outcome
{
    // An objective this far above the target is another answer.
    private const double Share = 1e-5;

    // A converged point is false if a local step gains this share.
    private const double FalseShare = 0.01;

    private readonly int _seed;
    private readonly Case _case;
    private readonly double _objective, _target;

    public Outcome(Kind kind, int seed, bool descends = true)
    {
        (_seed, _case) = (seed, kind.Make(seed));
        long began = Stopwatch.GetTimestamp();
        (double[] x, Result) = _case.Penalty.Solve(_case);
        Time = Stopwatch.GetElapsedTime(began);
        (_objective, _target) = (_case.Objective(x), _case.Target);
        IsFalse = descends && HasConverged && _case.Descend(x) < (1 - FalseShare) * _objective;
    }

    public SolveResult Result { get; }

    public TimeSpan Time { get; }

    public string Penalty => _case.Penalty.Name;

    public bool HasConverged => Result.Status == SolveStatus.Converged;

    public bool Reaches => _objective <= (1 + Share) * _target;

    public bool IsFalse { get; }

    public override string ToString() =>
        $"{_seed,7} {_case}: {Result.Status}{(IsFalse ? ", FALSELY," : "")} at {_objective / _target:G5} times the "
        + $"target, after {Result.Iterations} iterations from {Result.Starts} starts";
}
