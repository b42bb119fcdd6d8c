using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>How a covariance is estimated.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<UncertaintyMethod>))]
public enum UncertaintyMethod
{
    /// <summary>For a squared loss, σ²(JᵀWJ)⁻¹. For a log-likelihood, the inverse Fisher information.</summary>
    Classical,

    /// <summary>For any smooth loss: the inverse Hessian on both sides of the scatter of the rows' gradients.</summary>
    Sandwich,

    /// <summary>For any loss: the scatter of the fits to resampled rows.</summary>
    Bootstrap,
}
