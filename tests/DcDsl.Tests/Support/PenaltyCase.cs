namespace DcDsl.Tests.Support;

/// <summary>Data that make a problem under any penalty.</summary>
internal interface IProblemBuilder
{
    Problem Build<T>(T penalty)
        where T : struct, IPenalty<T>;
}

/// <summary>A penalty beside its definition: the first part, minus any others.</summary>
internal abstract class PenaltyCase(Textbook[] parts)
{
    public abstract bool HasProx { get; }

    public abstract double ValueOf(double[] z);

    public abstract double[] ProxOf(double[] z, double smoothing);

    /// <summary>The generated problem with this penalty on a map.</summary>
    public abstract Problem On(IProblemBuilder map);

    /// <summary>Gives the term of <see cref="On"/> this penalty.</summary>
    public abstract void AssignTo(Term term);

    public double Value(double[] z, double[]? weights = null)
    {
        (double[] scales, double[] factors) = Split(weights ?? Draw.Repeat(1, z.Length));
        return parts.Select((part, k) => (k == 0 ? 1 : -1) * part.Value(Plain.Multiply(scales, z), factors)).Sum();
    }

    public (double Value, double[] Slopes) Envelope(double[] z, double smoothing, double[]? weights = null)
    {
        (double[] scales, double[] factors) = Split(weights ?? Draw.Repeat(1, z.Length));
        (double value, double[] slopes) = (0, new double[z.Length]);
        for (int k = 0; k < parts.Length; k++)
        {
            (double own, double[] ownSlopes) = parts[k].Envelope(Plain.Multiply(scales, z), factors, smoothing);
            double sign = k == 0 ? 1 : -1;
            (value, slopes) = (value + (sign * own), Plain.Add(slopes, sign, ownSlopes));
        }

        return (value, Plain.Multiply(scales, slopes));
    }

    // A row's weight scales its residual where rows are ranked or grouped, and its value otherwise.
    private (double[] Scales, double[] Factors) Split(double[] weights) => parts.Any(part => part.CouplesRows)
        ? (weights, Draw.Repeat(1, weights.Length))
        : (Draw.Repeat(1, weights.Length), weights);
}

internal sealed class PenaltyCase<T>(T penalty, Textbook[] parts) : PenaltyCase(parts)
    where T : struct, IPenalty<T>
{
    public override bool HasProx => !typeof(T).IsGenericType;

    public override double ValueOf(double[] z) => penalty.ValueOf(z);

    public override double[] ProxOf(double[] z, double smoothing) => penalty.ProxOf(z, smoothing);

    public override Problem On(IProblemBuilder map) => map.Build(penalty);

    public override void AssignTo(Term term) => ((Term<T>)term).Penalty = penalty;
}
