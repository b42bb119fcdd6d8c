using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>The one place that asks what kind of problem it has. A later rule overrides an earlier one.</summary>
internal static class Planner
{
    // Newton steps go first if one costs no more than so many first-order ones. They gain less on a curved map.
    private const double CheapOnAffine = 8;
    private const double CheapOnCurved = 4;

    // Below this many unknowns the last digits of a network cost ever less, and are worked out.
    private const double SmallNetwork = 64;

    // A smaller grid is solved like any other problem.
    private const int SmallestImage = 65;

    // Finding the cost of a sparse factor takes about as long as so many steps.
    private const double AnalysisSteps = 300;

    // First-order steps find the last digits of a large nonsmooth problem very slowly, unless it has an exact fit.
    // Where those digits have not come in so many iterations, four are asked for.
    private const int QuickIterations = 500;

    // Past this many unknowns the pairs of L-BFGS would take 100 MB.
    private const int MostRememberedUnknowns = 1 << 20;

    // A surrogate on one factorisation may take steps worth this many of them.
    private const double StepsPerFactor = 3;

    private static readonly Pace FactoredPace = new(Steps: 40, GradientFall: 1e-2, GapFall: 0, Shrink: 15);
    private static readonly Pace ImagePace = new(Steps: 40, GradientFall: 0.1, GapFall: 0.3, Shrink: 3, Balance: 3);

    /// <summary>
    /// Whether first-order steps are likely to finish the problem, so that a factor can wait with its memory. They
    /// seldom find the digits that constraints are held to.
    /// </summary>
    public static bool DefersFactor(Evaluator sum, StepKind kind) =>
        kind != StepKind.Newton && (IsImage(sum) || IsField(sum)) && sum.Constraints.Terms is [];

    /// <param name="sum">The problem.</param>
    /// <param name="kind">The steps that the user asks for.</param>
    /// <param name="model">Its Newton model; null if that is deferred.</param>
    public static Plan For(Evaluator sum, StepKind kind, NewtonModel? model)
    {
        Plan plan = ByCost(new Plan(), sum, kind, model);
        plan = ForCurvedMaps(plan, sum, model);
        plan = ForLinearPenalty(plan, sum, model);
        plan = ForBlocks(plan, sum);
        plan = ForSeries(plan, sum);
        plan = ForWideMaps(plan, sum);
        plan = ForImages(plan, sum, model);
        plan = ForConstraints(plan, sum, model);
        return kind switch
        {
            StepKind.Newton => plan with { StartsWithNewton = true },
            StepKind.QuasiNewton => plan with { StartsWithNewton = false },
            _ => plan,
        };
    }

    private static bool IsImage(Evaluator sum) => sum.Traits.HasGrid && sum.Unknowns >= SmallestImage;

    /// <summary>Whether it is a curved complex problem that no factor fits.</summary>
    private static bool IsField(Evaluator sum) => sum.Traits.HasComplexFormula && sum.Unknowns > SolverChoice.MostDense;

    private static Plan ByCost(Plan plan, Evaluator sum, StepKind kind, NewtonModel? model)
    {
        if (model is not { HasFactor: true })
        {
            return plan with { PreconditionsByModel = model is { HasSupplied: true }, LoosensAfter = QuickIterations };
        }

        // Least squares needs one Gram matrix in all, and the termination test would form that in any case.
        bool isFree = sum.Traits is { IsQuadratic: true, HasTermOnX: false };
        plan = plan with
        {
            StartsWithNewton = isFree || model.Cost <= (sum.IsAffine ? CheapOnAffine : CheapOnCurved),
            YieldsWhenUnfinished = model.IsQuick,
        };
        int steps = (int)Math.Clamp(StepsPerFactor * model.Cost, FactoredPace.Steps, plan.QuasiNewtonPace.Steps);
        return kind == StepKind.QuasiNewton
            ? plan
            : plan with { PreconditionsByModel = true, QuasiNewtonPace = FactoredPace with { Steps = steps } };
    }

    /// <summary>The Gauss–Newton matrix misses the curvature that a linear penalty or a constraint holds.</summary>
    private static Plan ForCurvedMaps(Plan plan, Evaluator sum, NewtonModel? model) => sum.IsAffine ? plan : plan with
    {
        EndsByPredictedReduction = false,
        BoundsEachUnknown = sum.Traits.HasCurve,
        StartsSecondOrder = sum.Traits.HasLinearPenalty || sum.Constraints.AreCurved
            || (model is not { HasFactor: true } && !sum.Traits.HasBlocks),
    };

    /// <summary>
    /// The model has none of the curvature of a formula under a linear penalty, which L-BFGS learns as it goes.
    /// </summary>
    private static Plan ForLinearPenalty(Plan plan, Evaluator sum, NewtonModel? model) =>
        sum.Traits.HasLinearPenalty && !sum.IsAffine && model is { HasFactor: true }
            ? plan with { StartsWithNewton = false, PreconditionsByModel = false, QuasiNewtonPace = Plan.DiagonalPace }
            : plan;

    /// <summary>
    /// First-order steps pass news along a network by one row at a time. The directions that bend all of it have far
    /// less curvature than its diagonal, and its gradient ends in rounding long after its steps have ceased to gain.
    /// Geodesic acceleration costs a tenth of the time on a pose graph.
    /// </summary>
    private static Plan ForBlocks(Plan plan, Evaluator sum) => !sum.Traits.HasBlocks ? plan : plan with
    {
        StartsWithNewton = true,
        FinalReduction = sum.IsAffine ? plan.FinalReduction : Math.Min(1, Math.Pow(sum.Unknowns / SmallNetwork, 4)),
        FirstDamping = 1e-4,
        TrustedMiss = 0.05,
    };

    /// <summary>Along a series, full steps move many unrelated kinks at once, and may rise before they fall.</summary>
    private static Plan ForSeries(Plan plan, Evaluator sum) =>
        sum.Traits.IsSeries ? plan with { NonmonotoneSteps = 25, EndsByPredictedReduction = false } : plan;

    /// <summary>
    /// With more unknowns than rows, a plain step loads a few of them and runs into their bounds one by one, at a
    /// factorisation each. A damped one is spread over all.
    /// </summary>
    private static Plan ForWideMaps(Plan plan, Evaluator sum) =>
        sum.Traits.IsWide ? plan with { BoundedDamping = 1e-2 } : plan;

    /// <summary>
    /// Steps on an image are bound by memory traffic, and more than one pair saves few. They do finish most images, so
    /// they may spend what a whole Newton solve takes.
    /// </summary>
    private static Plan ForImages(Plan plan, Evaluator sum, NewtonModel? model)
    {
        if (model is null)
        {
            int memory = sum.Unknowns > MostRememberedUnknowns ? 1 : plan.Memory;
            plan = plan with { Memory = memory, Patience = 100, LeastSteps = AnalysisSteps, YieldsWhenRefused = false };
        }

        if (sum.Traits.HasGrid)
        {
            plan = plan with { PreconditionsByModel = false, Memory = 1, QuasiNewtonPace = ImagePace };
        }

        return IsImage(sum) ? plan with { StartsWithNewton = false, LoosensAfter = 0, LoosensIfSmooth = true } : plan;
    }

    /// <summary>
    /// Constraints make the surrogate stiff from the start, and a step that stops short of one has to meet it again. A
    /// linear program has no other curvature, and its steps need a proximal term, as in Rockafellar's proximal method
    /// of multipliers.
    /// </summary>
    private static Plan ForConstraints(Plan plan, Evaluator sum, NewtonModel? model) => sum.Constraints.Terms is []
        ? plan
        : plan with
        {
            StartsWithNewton = plan.StartsWithNewton || model is { IsQuick: true }
                || (model is { HasFactor: true } && sum.IsAffine && sum.Traits.HasLinearPenalty),
            EndsByPredictedReduction = true,
            SearchesExactly = true,
            ProximalShare = sum.IsAffine && sum.Traits.HasLinearPenalty ? 1e-6 : 0,
        };
}
