namespace DcDsl.Maps;

/// <summary>Complex entries picked, perhaps more than once, from the result of an operator.</summary>
internal sealed class SelectedPairs(LinearOperator source, int[] entries)
    : LinearOperator(2 * entries.Length, source.Columns)
{
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        using var all = new Borrowed<double>(source.Rows);
        source.Apply(x, all.Span);
        for (int i = 0; i < Rows; i++)
        {
            result[i] = all.Span[SourceRow(i)];
        }
    }

    public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
    {
        using var all = new Borrowed<double>(source.Rows);
        all.Span.Clear();
        for (int i = 0; i < Rows; i++)
        {
            all.Span[SourceRow(i)] += y[i];
        }

        source.ApplyTranspose(all.Span, result);
    }

    private int SourceRow(int row) => (2 * entries[row / 2]) + (row % 2);
}
