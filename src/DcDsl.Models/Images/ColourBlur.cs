namespace DcDsl.Models;

/// <summary>One blur for each of several channels that lie one after another.</summary>
internal sealed class ColourBlur(GaussianBlur blur, int channels)
    : LinearOperator(channels * blur.Rows, channels * blur.Rows)
{
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int first = 0; first < Rows; first += blur.Rows)
        {
            blur.Apply(x.Slice(first, blur.Rows), result.Slice(first, blur.Rows));
        }
    }

    // A blur that mirrors the image at its edges is symmetric.
    public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result) => Apply(y, result);
}
