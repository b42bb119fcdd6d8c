namespace DcDsl.Differential.Judging;

/// <summary>The totals of a run, and whether it passes.</summary>
internal sealed class Tally
{
    private const int LeastPercentRight = 99;

    private readonly List<Findings> _findings = [];
    private long _iterations;
    private double _seconds;

    public bool Passed => Count(Findings.FalselyConverged | Findings.FalseGap | Findings.OutOfBounds) == 0
        && 100 * Right >= LeastPercentRight * _findings.Count;

    private int Right => _findings.Count - Count(Findings.FalselyConverged | Findings.NotConverged);

    public void Add(Verdict verdict)
    {
        _findings.Add(verdict.Findings);
        _iterations += verdict.Attempt.Result.Iterations;
        _seconds += verdict.Attempt.Seconds;
    }

    public override string ToString() =>
        $"{_findings.Count} problems: {Right} converged rightly ({100.0 * Right / _findings.Count:F1}%), "
        + $"{Count(Findings.FalselyConverged)} falsely, {Count(Findings.NotConverged)} not; "
        + $"{Count(Findings.FalseGap)} false gaps; {Count(Findings.Slow)} slow linear programs; "
        + $"{Count(Findings.OutOfBounds)} out of bounds; {Count(Findings.Violated)} miss a constraint; "
        + $"oracle beaten on {Count(Findings.OracleBeaten)}; "
        + $"{_iterations} iterations in {_seconds:F2} s";

    private int Count(Findings any) => _findings.Count(findings => (findings & any) != 0);
}
