namespace DcDsl.Cli.Arrays;

/// <summary>An array of any rank, with its last index running fastest.</summary>
/// <param name="Shape">The length along each index; none for a single number.</param>
/// <param name="Values">The entries. A complex one is its real part and then its imaginary part.</param>
/// <param name="IsComplex">Whether the entries are complex.</param>
internal sealed record NumberArray(int[] Shape, double[] Values, bool IsComplex = false)
{
    /// <summary>A shape as NumPy writes it: <c>(3, 4)</c> or <c>(3,)</c>.</summary>
    public static string Describe(int[] shape) => $"({string.Join(", ", shape)}{(shape.Length == 1 ? "," : "")})";
}
