using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Solving;

/// <summary>A user's operator: the solver sees only its products.</summary>
internal sealed class RowOperator(RowMatrix matrix) : LinearOperator(matrix.Rows, matrix.Columns)
{
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        (_, int[] starts, int[] indices, double[] values) = matrix;
        for (int i = 0; i < Rows; i++)
        {
            double sum = 0;
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                sum += values[k] * x[indices[k]];
            }

            result[i] = sum;
        }
    }

    public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
    {
        (_, int[] starts, int[] indices, double[] values) = matrix;
        result.Clear();
        for (int i = 0; i < Rows; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                result[indices[k]] += values[k] * y[i];
            }
        }
    }
}
