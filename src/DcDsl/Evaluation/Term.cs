using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl;

/// <summary>One term of a problem: Weight · penalty(formula(Lx, row data)).</summary>
public abstract partial class Term
{
    private protected Term(TermSetup setup)
    {
        ArgumentNullException.ThrowIfNull(setup);
        (Settings, Map) = (TermSettings.Copy(setup), setup.Map);
    }

    /// <summary>The name of the method that declares it.</summary>
    public string Name => Settings.Name;

    /// <summary>The number of residuals.</summary>
    public int Rows => Map.Rows;

    /// <summary>Whether its penalty is convex.</summary>
    public bool HasConvexPenalty => Smoother.IsConvex;

    /// <summary>The factor, at least 0, on the whole term.</summary>
    public double Weight
    {
        get => Settings.Weight;
        set
        {
            using Evaluator.Lease? lease = _owner?.Enter();
            Settings.Weight = Require.AtLeast(value, 0, nameof(Weight));
        }
    }

    /// <summary>
    /// Copies one weight, at least 0, for each row. It multiplies the row's penalty; a penalty that ranks or groups
    /// rows sees the weight times the residual.
    /// </summary>
    public void SetRowWeights(ReadOnlySpan<double> weights)
    {
        Require.Weights(weights, Rows);
        using Evaluator.Lease lease = Owner.Enter();
        weights.CopyTo(Settings.RowWeights.Span);
        Settings.HasRowWeights = true;
    }

    /// <inheritdoc cref="SetRowWeights(ReadOnlySpan{double})"/>
    public void SetRowWeights(double[] weights) => SetRowWeights(Require.Given(weights));

    /// <summary>Gives every row the weight 1 again.</summary>
    public void ClearRowWeights()
    {
        using Evaluator.Lease lease = Owner.Enter();
        Settings.RowWeights.Span.Fill(1);
        Settings.HasRowWeights = false;
    }

    /// <summary>The value of the formula in each row at x.</summary>
    public double[] Residuals(double[] x)
    {
        double[] residuals = new double[Rows];
        Residuals(Require.Given(x), residuals);
        return residuals;
    }

    /// <summary>Writes the value of the formula in each row at x.</summary>
    public void Residuals(ReadOnlySpan<double> x, Span<double> destination)
    {
        Require.Length(destination.Length, Rows, nameof(destination));
        using Evaluator.Lease lease = Owner.Enter(x);
        Read(0);
        Sweep.Residuals.Span.CopyTo(destination);
    }

    /// <summary>The rows, counted from 0, that are trimmed at x, or so far out that the penalty is flat.</summary>
    public int[] IgnoredRows(ReadOnlySpan<double> x)
    {
        using Evaluator.Lease lease = Owner.Enter(x);
        List<int> ignored = [];
        Observe(0);
        Smoother.FindIgnored(State, ignored);
        return [.. ignored];
    }

    /// <inheritdoc cref="IgnoredRows(ReadOnlySpan{double})"/>
    public int[] IgnoredRows(double[] x) => IgnoredRows(Require.Given(x));

    /// <summary>
    /// A constraint's multiplier y for each row, at the answer of the last solve: ∇F + Σ y·∇z = 0 there, apart from
    /// the bounds. So −y is the rate at which the optimum changes with the row's limit.
    /// </summary>
    public double[] Multipliers()
    {
        using Evaluator.Lease lease = Owner.Enter();
        return Smoother.IsConstraint
            ? [.. Owner.Constraints.MultipliersOf(this).Span]
            : throw new InvalidOperationException($"{Name} is not a constraint, and so has no multipliers.");
    }

    /// <summary>Writes the prox of the unweighted penalty at z, for a smoothing 0 &lt; μ &lt; 1/η.</summary>
    public void Prox(ReadOnlySpan<double> z, double smoothing, Span<double> result)
    {
        Require.Vector(z, Rows);
        Require.Length(result.Length, Rows, nameof(result));
        Require.Smoothing(smoothing, Smoother.WeakConvexity);
        using Evaluator.Lease lease = Owner.Enter();
        z.CopyTo(Sweep.Residuals.Span);
        State.Multipliers.Span.Clear();
        State.Scales.Span.Fill(1);
        Smoother.Prepare(smoothing);
        RunProx();
        Sweep.Residuals.Span.CopyTo(result);
    }
}
