namespace DcDsl.Tests;

public class DerivativeCheckTests
{
    private delegate void Fault(Span<double> result);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(9, 4)]
    [InlineData(150, 200)]
    public void RightCodePassesAtAnyScale(int rows, int columns)
    {
        var random = new Random(1);
        foreach (double scale in new[] { 0, 1e-12, 1e-6, 1, 30 })
        {
            double[][] table = [.. random.Table(rows, columns).Select(row => Plain.Scale(scale, row))];
            double[] x = random.Uniform(columns, -scale, scale);
            DerivativeCheck[] checks =
            [
                DerivativeCheck.Of(new TableOperator(table)),
                DerivativeCheck.Of(new NeighbourProducts(rows, columns), x),
                DerivativeCheck.Of(new NeighbourProducts(rows, columns), Plain.With(x, 0, 1)),
            ];

            Assert.All(checks, check => Assert.True(check.Passed, $"At {scale}: {check.Message}"));
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(200)]
    public void OneWrongEntryIsCaught(int size)
    {
        Fault[] faults = [r => r[1] = -r[1], r => r[1] *= 2, r => r[^1] = 0, r => r[2] = double.NaN];
        foreach (Fault fault in faults)
        {
            Assert.False(DerivativeCheck.Of(new FaultyOperator(size, fault)).Passed);
            Assert.False(DerivativeCheck.Of(new FaultyMap(size, fault), new Random(2).Uniform(size)).Passed);
        }
    }

    [Fact]
    public void MessageNamesTheMethodAndTheEntry()
    {
        DerivativeCheck linear = DerivativeCheck.Of(new FaultyOperator(5, r => r[3] *= 1.01));
        DerivativeCheck smooth = DerivativeCheck.Of(new FaultyMap(5, r => r[2] *= 1.01), [1, 0, -2, 0.5, 3]);

        Assert.StartsWith("ApplyTranspose disagrees with Apply: entry 3 ", linear.Message);
        Assert.StartsWith("JacobianTransposeProduct disagrees with Evaluate: entry 2 ", smooth.Message);
    }

    [Fact]
    public void OffsetAndAddingToTheResultAreCaught()
    {
        Assert.False(DerivativeCheck.Of(new Scalar(offset: 1, adds: false)).Passed);
        Assert.False(DerivativeCheck.Of(new Scalar(offset: 0, adds: true)).Passed);
        Assert.True(DerivativeCheck.Of(new Scalar(offset: 0, adds: false)).Passed);
    }

    private sealed class FaultyOperator(int size, Fault fault) : TableOperator(new Random(3).Table(size, size))
    {
        public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
        {
            base.ApplyTranspose(y, result);
            fault(result);
        }
    }

    private sealed class FaultyMap(int size, Fault fault) : NeighbourProducts(size, size)
    {
        public override void JacobianTransposeProduct(
            ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
        {
            base.JacobianTransposeProduct(x, weights, result);
            fault(result);
        }
    }

    private sealed class Scalar(double offset, bool adds) : LinearOperator(1, 1)
    {
        public override void Apply(ReadOnlySpan<double> x, Span<double> result) => result[0] = x[0] + offset;

        public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result) =>
            result[0] = y[0] + (adds ? result[0] : 0);
    }
}
