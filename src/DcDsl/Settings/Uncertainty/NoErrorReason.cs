using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>Why an unknown has no standard error.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<NoErrorReason>))]
public enum NoErrorReason
{
    /// <summary>It has one.</summary>
    None,

    /// <summary>A penalty term chooses or shrinks the unknowns, and an error would not show that bias.</summary>
    Penalised,

    /// <summary>It is fixed, or held by an active bound or constraint.</summary>
    Constrained,

    /// <summary>It can change, alone or with others, without changing the fit.</summary>
    Undetermined,

    /// <summary>No rows are left over to show the size of the noise.</summary>
    NoDegreesOfFreedom,

    /// <summary>The point is plainly not a minimum, or there is none, as with separable classes.</summary>
    NotAtMinimum,

    /// <summary>The loss groups rows or rests on the largest of them, so the bootstrap does not apply.</summary>
    CoupledRows,

    /// <summary>Over a tenth of the resamples did not determine it, or did not converge.</summary>
    Unstable,

    /// <summary>The problem is past the limits of its method. Choosing a few unknowns may lift them.</summary>
    TooLarge,

    /// <summary>It is not among <see cref="UncertaintyOptions.Unknowns"/>.</summary>
    NotChosen,
}
