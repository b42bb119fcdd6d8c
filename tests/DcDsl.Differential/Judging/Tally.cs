using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Judging;

/// <summary>The totals of a run, and whether it passes.</summary>
internal sealed class Tally
{
    private const int LeastPercentRight = 99;

    private readonly List<Findings> _findings = [];
    private long _iterations, _warm, _cold;
    private double _seconds;

    public bool Passed => Count(Findings.FalselyConverged | Findings.FalseGap | Findings.OutOfBounds) == 0
        && 100 * Right >= LeastPercentRight * WellPosed;

    private int WellPosed => _findings.Count - Count(Findings.Hidden);

    private int Right => WellPosed - Count(Findings.FalselyConverged | Findings.NotConverged);

    public void Add(Findings findings, Attempt attempt, int? coldIterations = null)
    {
        _findings.Add(findings);
        _iterations += attempt.Result.Iterations;
        _seconds += attempt.Seconds;
        _warm += coldIterations is null ? 0 : attempt.Result.Iterations;
        _cold += coldIterations ?? 0;
    }

    public override string ToString() =>
        $"{_findings.Count} problems: {Right} converged rightly ({100.0 * Right / WellPosed:F1}%), "
        + $"{Count(Findings.FalselyConverged)} falsely, {Count(Findings.NotConverged)} not; "
        + $"{Count(Findings.FalseGap)} false gaps; {Count(Findings.Slow)} slow linear programs; "
        + $"{Count(Findings.OutOfBounds)} out of bounds; {Count(Findings.Violated)} miss a constraint; "
        + $"oracle beaten on {Count(Findings.OracleBeaten)}; "
        + (WellPosed < _findings.Count ? $"{Count(Findings.Hidden)} hidden by the range of their data; " : "")
        + (_cold > 0 ? $"{_warm} warm iterations for {_cold} cold, {Count(Findings.SlowWarm)} slow starts; " : "")
        + $"{_iterations} iterations in {_seconds:F2} s";

    private int Count(Findings any) => _findings.Count(findings => (findings & any) != 0);
}
