using System.Numerics;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// Phase retrieval of an image from its diffraction patterns behind several masks: frame k is |FFT₂(Mₖ ⊙ x)|², with a
/// unitary transform and frequency 0 first.
/// </summary>
/// <param name="width">The pixels in a row.</param>
/// <param name="height">The rows; 1 for a signal.</param>
/// <param name="masks">The masks one after another, each row-major. They are kept, not copied.</param>
public sealed class CodedDiffraction(int width, int height, Complex[] masks)
    : PhaseModel(Patterns(width, height, masks), masks.Length / (width * height))
{
    private protected override Statement State(Readings readings, CancellationToken cancellationToken) =>
        new DirectStatement(readings, Operator, width, Smoothness, Start);

    private static ComplexOperator Patterns(int width, int height, Complex[] masks)
    {
        ArgumentNullException.ThrowIfNull(masks);
        int pixels = Require.Shape(width, height);
        if (masks.Length == 0 || masks.Length % pixels != 0)
        {
            throw new ArgumentException(
                Invariant($"masks has {masks.Length} entries but needs {width} × {height} for each mask."),
                nameof(masks));
        }

        Require.Finite(masks, nameof(masks));
        var transform = new FourierTransform(width, height);
        return ComplexOperator.Stack(Enumerable.Range(0, masks.Length / pixels)
            .Select(k => new MaskOperator(masks.AsMemory(k * pixels, pixels)).Then(transform)));
    }
}
