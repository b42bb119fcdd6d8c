using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The information matrix H = Σ JᵀWJ of the losses at the current point, and its inverse on the directions that bounds
/// and constraints leave free.
/// </summary>
internal abstract class Information(Evaluator sum, LossRows[] losses, HeldUnknowns held) : ISymmetricOperator
{
    // The share of a row's products that the rounding of a solve can leave in its residual.
    private const double RowRounding = 256 * Simd.Epsilon;

    // An unknown takes part in a dependence if its column makes up this share of the smallest that is sure to.
    private const double LeastShare = 1e-7;

    // Each pass removes the rounding of the one before.
    private const int Passes = 3;

    private readonly Column _move = Column.Allocate(sum.Unknowns), _pull = Column.Allocate(sum.Unknowns);

    public Evaluator Sum => sum;

    public LossRows[] Losses => losses;

    public HeldUnknowns Held => held;

    /// <summary>The diagonal of H.</summary>
    public Column Squares { get; } = Column.Allocate(sum.Unknowns);

    /// <summary>The unknowns that the factor has no pivot for: the held ones, and one for each dependence.</summary>
    public bool[] LeftOut { get; } = new bool[sum.Unknowns];

    /// <summary>What the ties leave of the last factor's directions.</summary>
    public FreeDirections Free { get; private set; } = new(sum.Team);

    /// <summary>The number of free directions that the rows determine.</summary>
    public int Rank => LeftOut.Count(false) - Free.Lost;

    /// <summary>Whether every residual and derivative is finite.</summary>
    public bool IsFinite =>
        Array.TrueForAll(losses, loss => loss.IsFinite)
        && !Enumerable.Range(0, sum.Unknowns).Any(j => !held.Marks[j] && !double.IsFinite(Squares[j]));

    /// <summary>W, for each loss.</summary>
    protected Column[] Weights { get; } = Array.ConvertAll(losses, loss => Column.CopyOf(loss.Weights));

    /// <summary>Factors H, and returns the free unknowns that the rows do not determine.</summary>
    public int[] Factor()
    {
        Decompose();
        Free = Restrict(Precondition);
        Column move = Dependence(Free);
        return [.. Enumerable.Range(0, move.Length).Where(j => move[j] != 0)];
    }

    /// <summary>The free directions under the inverse of another matrix, which has the null space of H.</summary>
    public FreeDirections Restrict(Action<Column> solve)
    {
        FreeDirections free = new(sum.Team);
        Array.ForEach(held.Ties, tie => free.Add(tie, Dependence(free), solve));
        return free;
    }

    /// <summary>Overwrites a gradient with its step along the free directions.</summary>
    public void Solve(Column v)
    {
        Free.ProjectGradient(v);
        Precondition(v);
        Free.Project(v);
    }

    /// <summary>Writes the Newton step of some terms, and returns its decrement.</summary>
    public double Step(IEnumerable<Term> terms, Column step)
    {
        sum.Team.Clear(_pull);
        foreach (Term term in terms)
        {
            term.Inspect(0);
            term.AddGradient(_pull);
        }

        held.Mask(_pull);
        Free.ProjectGradient(_pull);
        step.CopyFrom(_pull);
        Solve(step);
        return sum.Team.Dot(_pull, step);
    }

    /// <summary>Whether a step changes the residuals by no more than their rounding, as at an exact fit.</summary>
    public bool IsRounding(Column step)
    {
        double motion = 0, size = 0;
        Visit(step, (loss, i, change) => motion += loss.Weights[i] * change * change);
        for (int j = 0; j < sum.Unknowns; j++)
        {
            size += held.Marks[j] ? 0 : Squares[j] * sum.X[j] * sum.X[j];
        }

        return motion <= RowRounding * RowRounding * size;
    }

    /// <summary>Goes through the used rows of each loss's map, with their products with a direction.</summary>
    public void Visit(Column direction, Action<LossRows, int, double> visitor)
    {
        foreach (LossRows loss in losses)
        {
            Column image = loss.Term.Scratch;
            loss.Term.Map.Image(direction, image);
            for (int i = 0; i < image.Length; i++)
            {
                if (loss.IsUsed[i])
                {
                    visitor(loss, i, image[i]);
                }
            }
        }
    }

    /// <summary>The entries of H⁻¹ in the pattern of a sparse factor, if there is one.</summary>
    public virtual Func<int, int, double>? Invert() => null;

    public void Apply(Column v, Column result)
    {
        sum.Team.Clear(result);
        foreach ((LossRows loss, Column weights) in losses.Zip(Weights))
        {
            loss.AddProduct(v, result, weights.Span, []);
        }

        held.Mask(result);
    }

    /// <summary>Solves with H, heedless of the ties. An unknown that is left out gets 0.</summary>
    public abstract void Precondition(Column v);

    /// <summary>Factors H, and writes <see cref="LeftOut"/>.</summary>
    protected abstract void Decompose();

    /// <summary>
    /// A random free direction that changes no row, with exact zeros for the unknowns that it leaves.
    /// </summary>
    private Column Dependence(FreeDirections free)
    {
        var random = new SplitMix(0, free.Count);
        for (int j = 0; j < _move.Length; j++)
        {
            _move[j] = LeftOut[j] && !held.Marks[j] ? (1 + random.Uniform()) / Root(j) : 0;
        }

        for (int pass = 0; pass < Passes && _move.Span.ContainsAnyExcept(0); pass++)
        {
            Apply(_move, _pull);
            Precondition(_pull);
            sum.Team.Add(_move, -1, _pull, _move);
        }

        free.Project(_move);
        for (int j = 0; j < _move.Length; j++)
        {
            _move[j] = Math.Abs(_move[j]) * Root(j) > LeastShare ? _move[j] : 0;
        }

        return _move;

        double Root(int j) => Squares[j] > 0 ? Math.Sqrt(Squares[j]) : 1;
    }
}
