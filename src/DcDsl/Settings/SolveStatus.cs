namespace DcDsl;

/// <summary>Why a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The criticality is within the tolerance.</summary>
    Converged = 1,

    /// <summary>The iterations ran out first.</summary>
    IterationLimit,

    /// <summary>
    /// No step makes progress, yet the point cannot be shown to be critical: rounding hides the rest, the map has gone
    /// flat, or the objective has no minimiser.
    /// </summary>
    Stalled,

    /// <summary>The cancellation token was set.</summary>
    Cancelled,

    /// <summary>The objective or its gradient is NaN or infinite at x.</summary>
    NotFinite,

    /// <summary>
    /// No point was found that satisfies the constraints, and x is about where they are broken least. Where one is not
    /// affine, another start may find such a point.
    /// </summary>
    Infeasible,
}
