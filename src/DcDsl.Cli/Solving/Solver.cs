namespace DcDsl.Cli.Solving;

/// <summary>What every fit is given: the method, its options, and the token that Ctrl-C cancels.</summary>
internal sealed record Solver(Schedule Schedule, SolveOptions Options, CancellationToken Token);
