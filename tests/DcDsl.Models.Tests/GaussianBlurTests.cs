namespace DcDsl.Models.Tests;

public class GaussianBlurTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(17, 9, 0.8)]
    [InlineData(3, 5, 4)]
    [InlineData(6, 4, 0.01)]
    [InlineData(1026, 2, 1.5)]
    [InlineData(2100, 1, 2)]
    public void EqualsTheDirectSumAndHasAnExactAdjoint(int width, int height, double sigma)
    {
        var random = new Random(width);
        double[] x = random.Normals(width * height), y = random.Normals(width * height), back = new double[x.Length];
        int radius = (int)Math.Round(4 * sigma);
        (int X, int Y, double Weight)[] taps =
        [
            .. from i in Enumerable.Range(-radius, 2 * radius + 1)
               from j in Enumerable.Range(-radius, 2 * radius + 1)
               select (i, j, Math.Exp(-(i * i + j * j) / (2 * sigma * sigma))),
        ];
        double total = taps.Sum(tap => tap.Weight);
        double[] expected = [.. x.Select((_, p) => taps.Sum(tap =>
            tap.Weight / total * x[Mirror(p / width + tap.Y, height) * width + Mirror(p % width + tap.X, width)]))];

        var blur = new GaussianBlur(width, height, sigma);
        blur.ApplyTranspose(y, back);

        Close(expected, blur.Times(x), 1e-13);
        Assert.Equal(expected.Zip(y, (a, b) => a * b).Sum(), x.Zip(back, (a, b) => a * b).Sum(), 1e-11);
    }

    private static int Mirror(int index, int length) =>
        index < 0 ? Mirror(-1 - index, length) : index >= length ? Mirror(2 * length - 1 - index, length) : index;
}
