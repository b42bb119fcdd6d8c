using System.Runtime.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl;

public abstract partial class Problem
{
    /// <summary>
    /// Copies the bounds that later solves keep x within; a start outside them is moved in. Use ±∞ for none, and equal
    /// ends to fix an unknown. Only the first finite bounds allocate.
    /// </summary>
    /// <param name="lower">The least value of each unknown.</param>
    /// <param name="upper">The greatest.</param>
    public void SetBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Require.Length(lower.Length, Unknowns, nameof(lower));
        Require.Length(upper.Length, Unknowns, nameof(upper));
        for (int j = 0; j < lower.Length; j++)
        {
            if (!Require.IsInterval(lower[j], upper[j]))
            {
                throw new ArgumentException(
                    Require.Text($"lower[{j}] is {lower[j]} and upper[{j}] is {upper[j]}, but no number lies between."),
                    double.IsNaN(upper[j]) ? nameof(upper) : nameof(lower));
            }
        }

        CheckSpheres(lower, upper);
        using Evaluator.Lease lease = Evaluator.Enter();
        Evaluator.Domain.SetBounds(lower, upper);
    }

    /// <inheritdoc cref="SetBounds(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    [OverloadResolutionPriority(1)]
    public void SetBounds(double[] lower, double[] upper) => SetBounds(Require.Given(lower), Require.Given(upper));

    /// <summary>Frees every unknown again.</summary>
    public void ClearBounds()
    {
        using Evaluator.Lease lease = Evaluator.Enter();
        Evaluator.Domain.SetBounds([], []);
    }
}
