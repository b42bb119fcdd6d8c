namespace DcDsl.Tests.Support;

/// <summary>A matrix of which the solver sees only products.</summary>
internal class TableOperator(double[][] table) : LinearOperator(table.Length, table[0].Length)
{
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < x.Length; j++)
            {
                result[i] += table[i][j] * x[j];
            }
        }
    }

    public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < y.Length; i++)
        {
            for (int j = 0; j < result.Length; j++)
            {
                result[j] += table[i][j] * y[i];
            }
        }
    }
}

/// <summary>Row i is x[i]·x[i + 1] + sin x[i], with indices that wrap around.</summary>
internal class NeighbourProducts(int rows, int columns) : SmoothMap(rows, columns)
{
    public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = (x[i % x.Length] * x[(i + 1) % x.Length]) + Math.Sin(x[i % x.Length]);
        }
    }

    public override void JacobianTransposeProduct(
        ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < weights.Length; i++)
        {
            int own = i % x.Length, next = (i + 1) % x.Length;
            result[own] += weights[i] * (x[next] + Math.Cos(x[own]));
            result[next] += weights[i] * x[own];
        }
    }
}

/// <summary>μ_k = μ₁/√k.</summary>
internal sealed class RootSchedule(double first) : SmoothingSchedule
{
    public override double Smoothing(int iteration, double largest) => first / Math.Sqrt(iteration);
}
