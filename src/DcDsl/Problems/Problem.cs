using System.ComponentModel;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Solvers;

namespace DcDsl;

/// <summary>
/// The base of every <c>[DcProblem]</c> class: minimise the sum of its terms. It takes its memory when it is made,
/// and serves one thread at a time.
/// </summary>
public abstract partial class Problem : IProblem
{
    // Read here, so that not even the first solve of a process allocates it.
    private readonly SolveOptions _defaults = SolveOptions.Default;
    private Schedule _schedule;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Problem(Schedule schedule, Backtracking backtracking, int? unknowns, params Term[] terms)
        : this(schedule, backtracking, new Evaluator(terms, unknowns))
    {
    }

    /// <summary>For generated code: a problem whose x is made of structs.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Problem(BlockType[] blocks, Schedule schedule, Backtracking backtracking, params Term[] terms)
        : this(schedule, backtracking, new Evaluator(terms, null, new BlockLayout(blocks)))
    {
    }

    private Problem(Schedule schedule, Backtracking backtracking, Evaluator evaluator)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        Evaluator = evaluator;
        Terms = Array.AsReadOnly(evaluator.Terms);
        Backtracking = backtracking;
        Prepare(_schedule = schedule);
    }

    /// <summary>The length of x. An intercept is its last entry.</summary>
    public int Unknowns => Evaluator.Unknowns;

    /// <summary>The terms, in the order of their declaration.</summary>
    public IReadOnlyList<Term> Terms { get; private set; }

    /// <summary>The method. Setting it takes the memory that the method needs.</summary>
    public Schedule Schedule
    {
        get => _schedule;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            using Evaluator.Lease lease = Evaluator.Enter();
            if ((value, _schedule) is not (AdaptiveSchedule next, AdaptiveSchedule last) || next.Step != last.Step)
            {
                Prepare(value);
            }

            _schedule = value;
        }
    }

    /// <summary>The line search of the published method. The adaptive schedule has its own.</summary>
    public Backtracking Backtracking { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    internal Evaluator Evaluator { get; private set; }

    Evaluator IProblem.Evaluator => Evaluator;

    Solver IProblem.Solver => Solver;

    /// <summary>Descends from x. It allocates nothing but, once, a large factor that it turns out to need.</summary>
    /// <param name="x">The start on entry, and the answer on return. An exception leaves it untouched.</param>
    /// <param name="options">Limits, tolerance and observer.</param>
    /// <param name="cancellationToken">Ends the solve early, with the best point so far.</param>
    public SolveResult Solve(
        Span<double> x, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Net(Minimise(x, new Run(options ?? _defaults, cancellationToken), search: false));

    /// <inheritdoc cref="Solve(Span{double}, SolveOptions?, CancellationToken)"/>
    public SolveResult Solve(double[] x, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(Require.Given(x), options, cancellationToken);

    /// <summary>Solves from several seeded starts that suit the problem, and keeps the lowest objective.</summary>
    /// <param name="x">A guess on entry, which may be all zeros, and the answer on return.</param>
    /// <param name="options">Limits for each start, the seed, the number of starts and of threads.</param>
    /// <param name="cancellationToken">Ends the search early, with the best point so far.</param>
    public SolveResult Search(
        Span<double> x, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Net(Minimise(x, new Run(options ?? _defaults, cancellationToken), search: true));

    /// <inheritdoc cref="Search(Span{double}, SolveOptions?, CancellationToken)"/>
    public SolveResult Search(
        double[] x, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Search(Require.Given(x), options, cancellationToken);

    /// <summary>The objective F(x), with no smoothing.</summary>
    public double Objective(ReadOnlySpan<double> x)
    {
        using Evaluator.Lease lease = Evaluator.Enter(x);
        return CountRows.Net(Evaluator.Objective(), CountRows.Excess(Evaluator));
    }

    /// <inheritdoc cref="Objective(ReadOnlySpan{double})"/>
    public double Objective(double[] x) => Objective(Require.Given(x));

    /// <summary>The published surrogate F_μ(x), for a smoothing 0 &lt; μ &lt; 1/η.</summary>
    public double Surrogate(ReadOnlySpan<double> x, double smoothing)
    {
        using Evaluator.Lease lease = Evaluator.Enter(x);
        return Published(smoothing);
    }

    /// <inheritdoc cref="Surrogate(ReadOnlySpan{double}, double)"/>
    public double Surrogate(double[] x, double smoothing) => Surrogate(Require.Given(x), smoothing);

    /// <summary>Writes ∇F_μ(x), and returns F_μ(x).</summary>
    public double Gradient(ReadOnlySpan<double> x, double smoothing, Span<double> gradient)
    {
        Require.Length(gradient.Length, Unknowns, nameof(gradient));
        using Evaluator.Lease lease = Evaluator.Enter(x);
        double value = Published(smoothing);
        Evaluator.Differentiate(Evaluator.Gradient);
        Evaluator.Gradient.Span.CopyTo(gradient);
        return value;
    }

    /// <summary>Writes DS(x)ᵀ·weights, where S stacks the residuals of all terms, row after row.</summary>
    public void JacobianTransposeProduct(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
    {
        int rows = 0;
        foreach (Term term in Evaluator.Terms)
        {
            rows += term.Length;
        }

        Require.Vector(weights, rows);
        Require.Length(result.Length, Unknowns, nameof(result));
        using Evaluator.Lease lease = Evaluator.Enter(x);
        Evaluator.Gradient.Span.Clear();
        foreach (Term term in Evaluator.Terms)
        {
            term.Read(0);
            term.Separate(weights, term.Sweep.Adjoint);
            weights = weights[term.Length..];
            term.RunJacobianTranspose(Evaluator.Gradient);
        }

        Evaluator.Gradient.Span.CopyTo(result);
    }

    /// <summary>
    /// The unknowns, counted from 0, that can change together at x without changing any residual that counts, as with
    /// dependent columns. Empty also where the problem is too large to factor. This allocates.
    /// </summary>
    public int[] UndeterminedUnknowns(ReadOnlySpan<double> x)
    {
        using Evaluator.Lease lease = Evaluator.Enter(x);
        return NullSpace.Unknowns(Evaluator);
    }

    /// <inheritdoc cref="UndeterminedUnknowns(ReadOnlySpan{double})"/>
    public int[] UndeterminedUnknowns(double[] x) => UndeterminedUnknowns(Require.Given(x));

    /// <summary>The same, with a token for its factorisation, which takes as long as a step of a solve.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled during a long factorisation.</exception>
    public int[] UndeterminedUnknowns(double[] x, CancellationToken cancellationToken)
    {
        using Checkpoint.Scope scope = Checkpoint.Watch(cancellationToken);
        return UndeterminedUnknowns(x);
    }

    IProblem IProblem.Twin() => Twin(Evaluator.Twin(), null);

    /// <summary>A twin with memory of its own, whose terms read other data.</summary>
    internal Problem Twin(TermSettings[] settings)
    {
        Evaluator sum = Evaluator.Twin([.. Evaluator.Terms.Zip(settings, (term, own) => term.Copy(own))]);
        return Twin(sum, Shortcut.For(sum, Schedule));
    }

    double IProblem.Backtrack(double surrogate, double squaredGradientNorm, ref long evaluations) =>
        Backtrack(surrogate, squaredGradientNorm, ref evaluations);

    /// <summary>For generated code: the published Armijo loop. Returns the accepted step, or 0.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract double Backtrack(double surrogate, double squaredGradientNorm, ref long evaluations);

    /// <summary>For a problem that has no generated code: the same loop, from the runtime.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected double BacktrackOnTerms(double surrogate, double squaredGradientNorm, ref long evaluations) =>
        ((PublishedSolver)Solver).Backtrack(surrogate, squaredGradientNorm, ref evaluations);

    /// <summary>For generated code: whether a step is still worth trying.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected bool CanStep(double step) => _solver is PublishedSolver solver && solver.CanStep(step);

    /// <summary>For generated code: one of the terms.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected TKernel Kernel<TKernel>(int index)
        where TKernel : Term => (TKernel)Evaluator.Terms[index];

    /// <summary>For generated code: checks all the new data, and only then takes it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void ReplaceData(ReadOnlySpan<object> maps, ReadOnlySpan<double[]> columns) =>
        ReplaceArrays(maps, ReadOnlySpan<Array>.CastUp(columns));

    /// <summary>For generated code: the same, for columns of doubles, ints or bools.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void ReplaceArrays(ReadOnlySpan<object> maps, ReadOnlySpan<Array> columns)
    {
        using Evaluator.Lease lease = Evaluator.Enter();
        VisitData(maps, columns, take: false);
        VisitData(maps, columns, take: true);
    }

    private void VisitData(ReadOnlySpan<object> maps, ReadOnlySpan<Array> columns, bool take)
    {
        int nextMap = 0, nextColumn = 0;
        foreach (Term term in Evaluator.Terms)
        {
            if (term.Map.Replaceable is { } map)
            {
                map.Check(maps[nextMap++]);
                if (take)
                {
                    map.Replace(maps[nextMap - 1]);
                }
            }

            for (int k = 0; k < term.Settings.Data.Length; k++)
            {
                Array values = columns[nextColumn++];
                if (take)
                {
                    term.Settings.TakeData(k, values);
                }
                else
                {
                    term.Settings.CheckData(k, values);
                }
            }
        }
    }

    private SolveResult Net(in SolveResult result) =>
        result with { Objective = CountRows.Net(result.Objective, CountRows.Excess(Evaluator)) };

    private double Published(double smoothing)
    {
        Evaluator.Begin(augmented: false);
        Evaluator.Smooth(smoothing);
        return Evaluator.Evaluate(0);
    }
}
