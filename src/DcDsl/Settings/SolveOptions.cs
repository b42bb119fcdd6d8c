namespace DcDsl;

/// <summary>How far to go, and who to tell. The defaults need no tuning.</summary>
public sealed record SolveOptions
{
    internal static SolveOptions Default { get; } = new();

    /// <summary>The most iterations from one start. The default is 10,000.</summary>
    public int? MaxIterations
    {
        get;
        set => field = value is { } most ? Require.AtLeast(most, 0, nameof(MaxIterations)) : null;
    }

    /// <summary>
    /// The <see cref="SolveResult.Criticality"/> that counts as converged. The default is 1e-3 for the published
    /// method, and 1e-8 for the adaptive one, or 1e-4 on an image or a nonsmooth problem too large to factor.
    /// </summary>
    public double? Tolerance
    {
        get;
        set => field = value is { } least ? Require.AtLeast(least, 0, nameof(Tolerance)) : null;
    }

    /// <summary>Called after each iteration, never by two threads at once.</summary>
    public Action<SolveProgress>? Observer { get; set; }

    /// <summary>Chooses the starts of a search. The same seed gives the same answer on any number of threads.</summary>
    public int Seed { get; set; }

    /// <summary>The most starts that a search solves from. The default depends on the problem.</summary>
    public int? Starts { get; set => field = value is { } most ? Require.AtLeast(most, 1, nameof(Starts)) : null; }

    /// <summary>The most threads to use. The default is 1; with more, a solve allocates.</summary>
    public int Threads { get; set => field = Require.AtLeast(value, 1, nameof(Threads)); } = 1;
}
