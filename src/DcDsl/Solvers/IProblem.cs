using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>What the solvers need of a problem beyond its evaluator.</summary>
internal interface IProblem
{
    Evaluator Evaluator { get; }

    Solver Solver { get; }

    Backtracking Backtracking { get; }

    /// <summary>The generated Armijo loop. Returns the accepted step, or 0.</summary>
    double Backtrack(double surrogate, double squaredGradientNorm, ref long evaluations);

    /// <summary>A twin with memory of its own, for another thread.</summary>
    IProblem Twin();
}
