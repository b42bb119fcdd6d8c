using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Orleans;

/// <summary>The way to one term in all the shards. Their answers are added in the order of their numbers.</summary>
internal sealed class Link(Conversation conversation, int term, TermRows[] shards)
{
    private double _smoothing = double.NaN;

    public TermRows[] Shards => shards;

    public long Rows { get; } = shards.Sum(shard => (long)shard.Count);

    /// <summary>The coordinator's own, whose μ the shards are kept at.</summary>
    public Smoother? Smoother { get; set; }

    /// <summary>Queues a pass that has no answer.</summary>
    public void Send(Pass pass, params ReadOnlySpan<double> numbers)
    {
        if (Smoother is { Smoothing: var smoothing } && smoothing != _smoothing)
        {
            conversation.Add(new(Pass.Smooth, term, [_smoothing = smoothing]));
        }

        conversation.Add(new(pass, term, [.. numbers]));
    }

    /// <summary>The answer of each shard.</summary>
    public double[][] Ask(Pass pass, params ReadOnlySpan<double> numbers)
    {
        Send(pass, numbers);
        return conversation.Exchange();
    }

    public double[] Sum(Pass pass, params ReadOnlySpan<double> numbers) => Ask(pass, numbers).Aggregate((sum, next) =>
    {
        double[] total = new double[sum.Length];
        TensorPrimitives.Add(sum, next, total);
        return total;
    });

    public Totals Totals(Pass pass, params ReadOnlySpan<double> numbers)
    {
        double[] sums = Sum(pass, numbers);
        return new(sums[0], sums[1], sums[2]);
    }

    public void AddTo(Column result, Pass pass, params ReadOnlySpan<double> numbers) =>
        TensorPrimitives.Add<double>(result.Span, Sum(pass, numbers), result.Span);
}
