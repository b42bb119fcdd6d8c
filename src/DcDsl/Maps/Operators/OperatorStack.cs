using System.Numerics;

namespace DcDsl.Maps;

/// <summary>Operators one below another. A map takes them one at a time, so that each stays in the cache.</summary>
internal sealed class OperatorStack : ComplexOperator
{
    private OperatorStack((ComplexOperator Operator, int Start)[] parts, int outputs)
        : base(outputs, parts[0].Operator.Inputs) => Parts = parts;

    /// <summary>Each operator, with the first output that is its own.</summary>
    public (ComplexOperator Operator, int Start)[] Parts { get; }

    public static OperatorStack Of(IEnumerable<ComplexOperator> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        List<(ComplexOperator Operator, int Start)> placed = [];
        long outputs = 0;
        foreach (ComplexOperator? part in parts)
        {
            ArgumentNullException.ThrowIfNull(part, Require.Text($"{nameof(parts)}[{placed.Count}]"));
            if (placed is [{ Operator.Inputs: var inputs }, ..] && part.Inputs != inputs)
            {
                throw new ArgumentException(
                    Require.Text($"parts[{placed.Count}] takes {part.Inputs} numbers, but parts[0] takes {inputs}."),
                    nameof(parts));
            }

            placed.Add((part, (int)outputs));
            outputs += part.Outputs;
        }

        return placed.Count > 0
            ? new([.. placed], (int)Math.Min(outputs, int.MaxValue))
            : throw new ArgumentException("parts is empty.", nameof(parts));
    }

    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        CheckProduct(x, result);
        foreach ((ComplexOperator part, int start) in Parts)
        {
            part.Apply(x, result.Slice(start, part.Outputs));
        }
    }

    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        result.Clear();
        AddAdjoint(y, result);
    }

    public override void AddAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        foreach ((ComplexOperator part, int start) in Parts)
        {
            part.AddAdjoint(y.Slice(start, part.Outputs), result);
        }
    }

    public override bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        CheckProduct(result, weights);
        bool isKnown = true;
        foreach ((ComplexOperator part, int start) in Parts)
        {
            isKnown = isKnown && part.TryAddColumnSquares(weights.Slice(start, part.Outputs), result);
        }

        return isKnown;
    }
}
