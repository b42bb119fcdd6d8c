namespace DcDsl;

/// <summary>One iteration, as an observer sees it.</summary>
public readonly record struct SolveProgress
{
    /// <summary>The iteration of this start, from 1.</summary>
    public int Iteration { get; init; }

    /// <summary>μ; where terms have their own, the largest; 0 where nothing is smoothed.</summary>
    public double Smoothing { get; init; }

    /// <summary>The surrogate before the step.</summary>
    public double Surrogate { get; init; }

    /// <summary>The norm of its gradient.</summary>
    public double GradientNorm { get; init; }

    /// <summary>The accepted multiple of the direction.</summary>
    public double StepSize { get; init; }

    /// <summary>The start of a search that it belongs to, from 0.</summary>
    public int Start { get; init; }
}
