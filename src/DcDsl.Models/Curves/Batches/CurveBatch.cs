using System.Text.Json.Serialization;

namespace DcDsl.Curves;

/// <summary>The answers of many fits of one curve.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class CurveBatch
{
    private readonly int _parameters;

    internal CurveBatch(int parameters, double[] values, SolveStatus[] statuses, double[] objectives) =>
        (_parameters, Values, Statuses, Objectives) = (parameters, values, statuses, objectives);

    /// <summary>The parameters of fit after fit. They are NaN for a fit with fewer rows than parameters.</summary>
    public double[] Values { get; }

    /// <summary>Why each fit ended. One with too few rows is <see cref="SolveStatus.NotFinite"/>.</summary>
    public SolveStatus[] Statuses { get; }

    /// <summary>The objective of each fit at its answer; NaN for one that was not solved.</summary>
    public double[] Objectives { get; }

    /// <summary>
    /// Laid out as the values, and empty unless <see cref="BatchOptions.StandardErrors"/> asks for them.
    /// </summary>
    public double[] StandardErrors { get; internal set; } = [];

    internal Span<double> this[int fit] => Values.AsSpan(fit * _parameters, _parameters);

    internal int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, Statuses.Length).Where(test)];

    internal SolveResult ResultOf(int fit) => new() { Status = Statuses[fit], Objective = Objectives[fit] };

    /// <summary>Takes the answers of another try at some of the fits, where they are better.</summary>
    internal void Improve(IReadOnlyList<int> fits, CurveBatch other)
    {
        for (int k = 0; k < fits.Count; k++)
        {
            if (Answer.Beats(other.ResultOf(k), ResultOf(fits[k])))
            {
                (Objectives[fits[k]], Statuses[fits[k]]) = (other.Objectives[k], other.Statuses[k]);
                other[k].CopyTo(this[fits[k]]);
            }
        }
    }
}
