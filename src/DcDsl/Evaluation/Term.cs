using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl;

/// <summary>One term of a problem: Weight · penalty(formula(Lx, row data)).</summary>
public abstract partial class Term
{
    private protected Term(TermSetup setup)
    {
        ArgumentNullException.ThrowIfNull(setup);
        bool holdsLimits = this is Term<AtMost> or Term<AtLeast> or Term<Between>;
        (Settings, Map) = (TermSettings.Copy(setup, holdsLimits), setup.Map);
    }

    /// <summary>The name of the method that declares it.</summary>
    public string Name => Settings.Name;

    /// <summary>The number of residuals.</summary>
    public int Rows => Map.Rows / Width;

    /// <summary>The numbers in one residual. Where there are several, the penalty acts on their length.</summary>
    public int Width => Map.Width;

    /// <summary>Whether its penalty is convex.</summary>
    public bool HasConvexPenalty => Smoother.IsConvex;

    /// <summary>The factor, at least 0, on the whole term.</summary>
    public double Weight
    {
        get => Settings.Weight;
        set
        {
            using Evaluator.Lease? lease = _owner?.Enter();
            Require.AtLeast(value, 0, nameof(Weight));
            Unshare();
            Settings.Weight = value;
        }
    }

    /// <summary>Its part of the objective at the answer of the last solve or search; NaN before the first.</summary>
    public double FinalValue { get; internal set; } = double.NaN;

    /// <summary>
    /// Copies one weight, at least 0, for each row. It multiplies the row's penalty; a penalty that ranks or groups
    /// rows sees the weight times the residual.
    /// </summary>
    public void SetRowWeights(ReadOnlySpan<double> weights)
    {
        Require.Weights(weights, Rows);
        using Evaluator.Lease lease = Owner.Enter();
        Unshare();
        for (int first = 0; first < Length; first += Rows)
        {
            weights.CopyTo(Settings.RowWeights.Span[first..]);
        }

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

    /// <summary>The value of the formula in each row at x; of a vector, its length.</summary>
    public double[] Residuals(double[] x)
    {
        double[] residuals = new double[Rows];
        Residuals(Require.Given(x), residuals);
        return residuals;
    }

    /// <summary>Writes the value of the formula in each row at x; of a vector, its length.</summary>
    public void Residuals(ReadOnlySpan<double> x, Span<double> destination)
    {
        Require.Length(destination.Length, Rows, nameof(destination));
        using Evaluator.Lease lease = Owner.Enter(x);
        Read(0);
        Smoother.ByRow(State).Residuals.Span.CopyTo(destination);
    }

    /// <summary>The <see cref="Width"/> numbers of the formula at x, row after row.</summary>
    public double[] Components(ReadOnlySpan<double> x)
    {
        using Evaluator.Lease lease = Owner.Enter(x);
        Read(0);
        double[] components = new double[Length];
        Interleave(Sweep.Residuals, components);
        return components;
    }

    /// <inheritdoc cref="Components(ReadOnlySpan{double})"/>
    public double[] Components(double[] x) => Components(Require.Given(x));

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
    /// the bounds. So −y is the rate at which the optimum changes with the row's limit. A vector has one for
    /// each component, row after row.
    /// </summary>
    public double[] Multipliers()
    {
        using Evaluator.Lease lease = Owner.Enter();
        double[] multipliers = Smoother.IsConstraint
            ? new double[Length]
            : throw new InvalidOperationException($"{Name} is not a constraint, and so has no multipliers.");
        Interleave(Owner.Constraints.MultipliersOf(this), multipliers);
        return multipliers;
    }

    /// <summary>
    /// Writes the prox of the unweighted penalty at z, for a smoothing 0 &lt; μ &lt; 1/η. Vectors go row after row.
    /// </summary>
    public void Prox(ReadOnlySpan<double> z, double smoothing, Span<double> result)
    {
        Require.Vector(z, Length);
        Require.Length(result.Length, Length, nameof(result));
        Require.Smoothing(smoothing, Smoother.WeakConvexity);
        using Evaluator.Lease lease = Owner.Enter();
        Separate(z, Sweep.Residuals);
        State.Multipliers.Span.Clear();
        State.Scales.Span.Fill(1);
        Smoother.Prepare(smoothing);
        Target = Sweep;
        RunProx();
        Interleave(Sweep.Residuals, result);
    }

    /// <summary>Takes a user's numbers, which go row after row, into a column, which goes by components.</summary>
    internal void Separate(ReadOnlySpan<double> byRows, Column column)
    {
        (int rows, int width) = (Rows, Width);
        for (int at = 0; at < column.Length; at++)
        {
            column[(at % width * rows) + (at / width)] = byRows[at];
        }
    }

    private void Interleave(Column column, Span<double> byRows)
    {
        (int rows, int width) = (Rows, Width);
        for (int at = 0; at < column.Length; at++)
        {
            byRows[at] = column[(at % width * rows) + (at / width)];
        }
    }
}
