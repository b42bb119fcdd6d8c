using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>A constraint that may have no end on one side, where a row can be infinitely far inside.</summary>
internal interface IOpenEnded
{
    /// <summary>Brings such residuals to a size that can still be summed, and multiplied by 0.</summary>
    void DrawIn(Column residuals);
}
