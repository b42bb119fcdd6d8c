using System.Numerics;

namespace DcDsl.Maps;

/// <summary>One operator after another.</summary>
internal sealed class Composition(ComplexOperator first, ComplexOperator second)
    : ComplexOperator(second.Outputs, first.Inputs)
{
    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        CheckProduct(x, result);
        using var between = new Borrowed<Complex>(first.Outputs);
        first.Apply(x, between.Span);
        second.Apply(between.Span, result);
    }

    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        using var between = new Borrowed<Complex>(first.Outputs);
        second.ApplyAdjoint(y, between.Span);
        first.ApplyAdjoint(between.Span, result);
    }

    public override void AddAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        using var between = new Borrowed<Complex>(first.Outputs);
        second.ApplyAdjoint(y, between.Span);
        first.AddAdjoint(between.Span, result);
    }

    /// <summary>Exact where one path at most leads from an input to an output, as through a mask or a window.</summary>
    public override bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        CheckProduct(result, weights);
        using var between = new Borrowed<double>(first.Outputs);
        between.Span.Clear();
        return second.TryAddColumnSquares(weights, between.Span) && first.TryAddColumnSquares(between.Span, result);
    }
}
