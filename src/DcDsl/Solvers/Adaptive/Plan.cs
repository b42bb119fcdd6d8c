using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// How one problem is solved, as numbers. <see cref="Planner"/> works it out once, and the steps read it without asking
/// what kind of problem they have. The defaults suit a regression.
/// </summary>
internal sealed record Plan
{
    public static Pace DiagonalPace { get; } = new(Steps: 200, GradientFall: 1e-2, GapFall: 0.1, Shrink: 8);

    /// <summary>Whether Newton steps go first, and not L-BFGS.</summary>
    public bool StartsWithNewton { get; init; }

    /// <summary>Whether L-BFGS is preconditioned by the Newton model, and not by its diagonal.</summary>
    public bool PreconditionsByModel { get; init; }

    /// <summary>The pairs that L-BFGS keeps.</summary>
    public int Memory { get; init; } = 6;

    /// <summary>
    /// The weaker the preconditioner, the more a sharp μ slows L-BFGS, and so the more gently it shrinks.
    /// </summary>
    public Pace QuasiNewtonPace { get; init; } = DiagonalPace;

    /// <summary>L-BFGS may cost as much as so many factorisations, about what Newton steps need to finish.</summary>
    public double Patience { get; init; } = 10;

    /// <summary>It takes so many steps in any case, before the cost of a factor is looked into.</summary>
    public double LeastSteps { get; init; }

    /// <summary>Whether it hands over at once if the termination test refuses its point.</summary>
    public bool YieldsWhenRefused { get; init; } = true;

    /// <summary>Whether it does so if it leaves one surrogate of a convex problem unfinished.</summary>
    public bool YieldsWhenUnfinished { get; init; }

    /// <summary>For so many Newton steps on each surrogate, the line search is nonmonotone.</summary>
    public int NonmonotoneSteps { get; init; }

    /// <summary>Whether the line search of a Newton step is exact.</summary>
    public bool SearchesExactly { get; init; }

    /// <summary>Whether Newton steps end a surrogate by Rockafellar's rule, and not by its gradient alone.</summary>
    public bool EndsByPredictedReduction { get; init; } = true;

    /// <summary>Newton steps on a smooth problem end once one promises this share of the tolerance.</summary>
    public double FinalReduction { get; init; } = 1e-8;

    /// <summary>The damping of a Newton step on a lone loss within bounds, as a share of the IRLS floor.</summary>
    public double BoundedDamping { get; init; }

    /// <summary>The damping of any other, as that share of the stiffest diagonal that the surrogate can have.</summary>
    public double ProximalShare { get; init; }

    /// <summary>The first Levenberg–Marquardt damping, as a share of the diagonal.</summary>
    public double FirstDamping { get; init; } = 1e-2;

    /// <summary>Geodesic acceleration ends once a step has gained its prediction to within this share.</summary>
    public double TrustedMiss { get; init; }

    /// <summary>Whether each unknown has a trust region of its own, relative to its size.</summary>
    public bool BoundsEachUnknown { get; init; }

    /// <summary>Whether Levenberg–Marquardt steps use the full Hessian from the first.</summary>
    public bool StartsSecondOrder { get; init; }

    /// <summary>After so many iterations the default tolerance is the loose one.</summary>
    public int? LoosensAfter { get; init; }

    /// <summary>Whether it does so even where no term has a kink.</summary>
    public bool LoosensIfSmooth { get; init; }
}
