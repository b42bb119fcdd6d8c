namespace DcDsl;

/// <summary>
/// Implement this on a <see cref="LinearOperator"/> A that is badly conditioned and too large to be written out as a
/// matrix.
/// </summary>
public interface IPreconditioner
{
    /// <summary>
    /// Overwrites <paramref name="vector"/>, which has an entry for each column, with an estimate of (AᵀA)⁻¹ times
    /// it. The estimate must be a fixed, symmetric, positive definite map.
    /// </summary>
    void Precondition(Span<double> vector);
}
