namespace DcDsl;

/// <summary>How the adaptive schedule moves x.</summary>
public enum StepKind
{
    /// <summary>Chosen from the structure of the problem.</summary>
    Automatic,

    /// <summary>Limited-memory BFGS, for any problem.</summary>
    QuasiNewton,

    /// <summary>Damped Newton steps, for identity and difference maps of any size, or up to 4,096 unknowns.</summary>
    Newton,

    /// <summary>
    /// Coordinate descent on a working set, for one smooth term that is affine on a matrix, plus one penalty on x
    /// itself whose convex part is separable.
    /// </summary>
    Coordinate,
}
