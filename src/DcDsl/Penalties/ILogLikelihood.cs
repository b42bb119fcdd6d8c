namespace DcDsl;

/// <summary>
/// Marks a smooth penalty as λ times a negative log-likelihood with no unknown scale. Its standard errors then come
/// from the inverse of its second derivative, the Fisher information.
/// </summary>
public interface ILogLikelihood
{
    /// <summary>The factor λ.</summary>
    double Lambda { get; }
}
