namespace DcDsl.Solvers;

/// <summary>Which kinds of step a problem gets, chosen from its structure, with their memory.</summary>
internal sealed class StepPlan
{
    /// <summary>The most unknowns for which a dense Newton matrix is kept without being asked for.</summary>
    private const int MostDenseByDefault = 1024;

    /// <summary>The same where the matrix has to be found from products, one column at a time.</summary>
    private const int MostProbedDense = 64;

    private const int MostDense = 4096;

    private readonly bool _isHard;

    public StepPlan(Descent descent, StepKind kind)
    {
        Composite sum = descent.Sum;
        TermStage[] stages = descent.Criticality.Stages;
        bool banded = Array.TrueForAll(sum.Terms, term => term.Map is DifferenceMap);
        HasGrid = Array.Exists(sum.Terms, term => term.Map is GridMap);
        if (kind == StepKind.Newton && !banded && sum.Unknowns > MostDense)
        {
            throw new ArgumentException(Require.Text(
                $"Dense Newton steps take at most {MostDense} unknowns, but the problem has {sum.Unknowns}."));
        }

        if (kind is StepKind.Automatic or StepKind.Coordinate)
        {
            Coordinates = CoordinateSolver.For(descent);
            if (kind == StepKind.Coordinate && Coordinates is null)
            {
                throw new ArgumentException(
                    "Coordinate steps need one smooth term that is affine on a dense or sparse matrix, and one term " +
                    "on x itself whose convex part is separable and not smooth.");
            }
        }

        bool isProbed = Array.Exists(sum.Terms, term => term.Map is CustomMap or GridMap);
        bool isSmall = sum.Unknowns <= (isProbed ? MostProbedDense : MostDenseByDefault);
        bool suitsNewton = (banded || isSmall)
            && Array.TrueForAll(sum.Terms, term => term.Smoother.HasDiagonalCurvature);
        if (kind != StepKind.Newton && (kind == StepKind.QuasiNewton || !suitsNewton))
        {
            _isHard = !isSmall && Array.Exists(sum.Terms, term => !term.Smoother.IsSmooth);
            var diagonal = new DiagonalPreconditioner(sum, stages);
            First = HasGrid
                ? new QuasiNewtonStepper(descent, diagonal, memory: 1, new Pace(40, 0.1, 0.3, 3, 1e-4, Balance: 3))
                : new QuasiNewtonStepper(descent, diagonal, memory: 6, new Pace(200, 1e-2, 0.1, 8, 1e-4));
            return;
        }

        RowCurvature[] rows = Array.ConvertAll(stages, stage => new RowCurvature(stage));
        NewtonSystem system = banded ? BandedSystem.For(stages, sum.Line) : new DenseSystem(stages, sum.Unknowns);
        First = Last = new NewtonStepper(descent, system, rows);
        NewtonCost = banded ? 1 : DenseCost(sum);
        if (kind != StepKind.Newton && system is DenseSystem dense && NewtonCost > (sum.IsAffine ? 8 : 4))
        {
            var pace = new Pace((int)Math.Clamp(3 * NewtonCost, 40, 200), 1e-2, 0, 15, 1e-4);
            var factored = new FactoredPreconditioner(descent, dense, rows, NewtonCost);
            First = new QuasiNewtonStepper(descent, factored, memory: 6, pace);
        }
    }

    public CoordinateSolver? Coordinates { get; }

    public bool HasGrid { get; }

    public Stepper First { get; }

    /// <summary>Newton steps, which take over when the first kind cannot finish a stage.</summary>
    public Stepper? Last { get; }

    /// <summary>The cost of a Newton step, in first-order steps.</summary>
    public double NewtonCost { get; } = double.PositiveInfinity;

    /// <summary>
    /// The criticality to reach. First-order steps find the last digits of a large nonsmooth problem very slowly,
    /// unless it has an exact fit, so such a problem asks for less once those digits have not come quickly.
    /// </summary>
    public double Tolerance(in Run run, int iterations) =>
        Math.Max(
            run.LeastTolerance, run.Options.Tolerance ?? (_isHard && (HasGrid || iterations >= 500) ? 1e-4 : 1e-8));

    private static double DenseCost(Composite sum)
    {
        double d = sum.Unknowns, products = sum.Terms.Sum(term => term.Map.ProductCost) + (20 * d);
        return (sum.Terms.Sum(term => term.Map.GramCost * term.Map.ProductCost) + (d * d * ((d / 12) + 12))) / products;
    }
}
