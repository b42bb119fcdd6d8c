using System.Numerics;

namespace DcDsl.Models.Tests;

/// <summary>Each operator against the entries that its definition gives.</summary>
public class ComplexOperatorTests
{
    private static readonly Complex[] Factors = new Random(1).ComplexNormals(35);

    private static readonly Dictionary<string, (ComplexOperator Map, Func<int, int, Complex> Entry)> Operators = new()
    {
        ["matrix"] = (new ComplexMatrix(7, 5, Factors), (i, j) => Factors[(5 * i) + j]),
        ["own"] = (new Delay(), (i, j) => i == j + 1 ? Complex.ImaginaryOne : 0),
        ["mask"] = (new MaskOperator(Factors), (i, j) => i == j ? Factors[i] : 0),
        ["window"] = (new WindowOperator(7, 5, 1, 2, 3, 2), (i, j) => j == (((i / 3) + 1) * 7) + (i % 3) + 2 ? 1 : 0),
        ["inverse"] = (new FourierTransform(7, 5).Inverse, (i, j) => Complex.Conjugate(Wave(7, 5, i, j))),
        ["composition"] =
            (new MaskOperator(Factors).Then(new FourierTransform(7, 5)), (i, j) => Wave(7, 5, i, j) * Factors[j]),
        ["stack"] = (
            ComplexOperator.Stack(new ComplexMatrix(7, 5, Factors), new FourierTransform(5)),
            (i, j) => i < 7 ? Factors[(5 * i) + j] : Wave(5, 1, i - 7, j)),
    };

    public static TheoryData<string> Names => [.. Operators.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ProductsAreThoseOfTheEntries(string name) => Check(Operators[name].Map, Operators[name].Entry);

    [Theory]
    [MemberData(nameof(Names))]
    public void ColumnSquaresAreThoseOfTheEntries(string name)
    {
        (ComplexOperator map, Func<int, int, Complex> entry) = Operators[name];
        double[] weights = [.. Enumerable.Range(1, map.Outputs).Select(i => 1.0 / i)], found = new double[map.Inputs];
        double[] expected =
            [.. found.Select((_, j) => weights.Select((w, i) => w * Math.Pow(entry(i, j).Magnitude, 2)).Sum())];

        Assert.Equal(map is not Delay, map.TryAddColumnSquares(weights, found));
        Expect.Close(map is Delay ? new double[map.Inputs] : expected, found, 1e-12);
    }

    [Fact]
    public void SignalsOfEveryLengthAreTransformed()
    {
        foreach (int length in Enumerable.Range(1, 72).Concat([96, 127, 128, 134, 243, 256, 512]))
        {
            Check(new FourierTransform(length), (i, j) => Wave(length, 1, i, j));
        }
    }

    [Theory]
    [InlineData(8, 8)]
    [InlineData(1, 9)]
    [InlineData(3, 67)]
    [InlineData(67, 2)]
    [InlineData(22, 15)]
    [InlineData(37, 6)]
    public void ImagesOfEveryShapeAreTransformed(int width, int height) =>
        Check(new FourierTransform(width, height), (i, j) => Wave(width, height, i, j));

    [Fact]
    public void ProductsAllocateNothing()
    {
        ComplexOperator map =
            ComplexOperator.Stack(new WindowOperator(9, 9, 1, 1, 7, 5).Then(Operators["composition"].Map));
        Complex[] x = new Complex[81], y = new Complex[35];
        long[] counts = new long[3];
        for (int k = 0; k < counts.Length; k++)
        {
            map.Apply(x, y);
            map.ApplyAdjoint(y, x);
            counts[k] = GC.GetAllocatedBytesForCurrentThread();
        }

        Assert.Equal(counts[1], counts[2]);
    }

    [Fact]
    public void ShapesThatDoNotFitAreRefused()
    {
        Expect.Refusal("takes 4 numbers, but the operator before it gives 35", () => Then(new FourierTransform(4)));
        Expect.Refusal(
            "parts[1] takes 4 numbers, but parts[0] takes 35",
            () => ComplexOperator.Stack(new MaskOperator(Factors), new FourierTransform(4)));
        Expect.Refusal("parts is empty", () => ComplexOperator.Stack());
        Expect.Refusal("does not fit an image of 5 rows", () => new WindowOperator(7, 5, 4, 0, 3, 2));
        Expect.Refusal("6×6 needs 36", () => new ComplexMatrix(6, 6, Factors));
        Expect.Refusal("row 1, column 0", () => new ComplexMatrix(2, 1, [1, new(0, double.NaN)]));
        Expect.Refusal("factors[1]", () => new MaskOperator(new Complex[] { 1, new(0, double.NaN) }));
        Assert.Throws<ArgumentException>(() => new FourierTransform(8).Apply(new Complex[8], new Complex[7]));
        Assert.Throws<ArgumentException>(() => new MaskOperator(Factors).Apply(Factors, Factors));

        static ComplexOperator Then(ComplexOperator next) => new MaskOperator(Factors).Then(next);
    }

    private static Complex Wave(int width, int height, int i, int j) => Complex.FromPolarCoordinates(
        1 / Math.Sqrt(width * height),
        -Math.Tau * ((i % width * (j % width) % width / (double)width)
            + (i / width * (j / width) % height / (double)height)));

    private static void Check(ComplexOperator map, Func<int, int, Complex> entry)
    {
        Random random = new(map.Inputs);
        Complex[] x = random.ComplexNormals(map.Inputs), y = random.ComplexNormals(map.Outputs);
        Complex[] image = [.. y], adjoint = [.. x], sum = [.. x];
        map.Apply(x, image);
        map.ApplyAdjoint(y, adjoint);
        map.AddAdjoint(y, sum);

        Assert.All(image, (found, i) => Near(x.Select((value, j) => entry(i, j) * value), found));
        Assert.All(sum, (found, j) => Near([x[j], adjoint[j]], found));
        Assert.True(DerivativeCheck.Of(map).Passed);

        static void Near(IEnumerable<Complex> terms, Complex found) =>
            Assert.InRange((terms.Aggregate(Complex.Add) - found).Magnitude, 0, 1e-13);
    }

    private sealed class Delay() : ComplexOperator(4, 3)
    {
        public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
        {
            for (int i = 0; i < Outputs; i++)
            {
                result[i] = i > 0 ? Complex.ImaginaryOne * x[i - 1] : 0;
            }
        }

        public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
        {
            for (int j = 0; j < Inputs; j++)
            {
                result[j] = -Complex.ImaginaryOne * y[j + 1];
            }
        }
    }
}
