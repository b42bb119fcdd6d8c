namespace DcDsl.Models;

/// <summary>What the targets of a regression are. The type of its loss decides.</summary>
internal enum Family
{
    /// <summary>Any numbers; the loss is on the residuals.</summary>
    Numbers,

    /// <summary>Two classes; the prediction is the log-odds.</summary>
    Labels,

    /// <summary>Counts or rates; the prediction is the logarithm of the mean.</summary>
    Counts,
}
