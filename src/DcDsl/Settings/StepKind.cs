namespace DcDsl;

/// <summary>The steps that the adaptive schedule begins with. Newton steps may finish for the others.</summary>
public enum StepKind
{
    /// <summary>Chosen from the structure of the problem.</summary>
    Automatic,

    /// <summary>Limited-memory BFGS, for any problem.</summary>
    QuasiNewton,

    /// <summary>Damped Newton steps, for up to 4,096 unknowns, or more with banded, sparse or wide maps.</summary>
    Newton,

    /// <summary>
    /// Coordinate descent on a working set, for smooth terms that are affine on matrices, plus one penalty on x
    /// itself whose convex part is separable.
    /// </summary>
    Coordinate,
}
