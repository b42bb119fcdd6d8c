namespace DcDsl.Evaluation;

/// <summary>A method that finds the minimum of a strictly convex problem outright, and then bounds its error.</summary>
internal interface IDirectMethod
{
    /// <summary>Puts the minimum in X. Returns null if the problem's present numbers do not allow the method.</summary>
    DirectAnswer? Solve(double tolerance, CancellationToken cancellation);

    /// <summary>Puts the start back in X.</summary>
    void Undo();
}

/// <summary>What is known of the point that a direct method found.</summary>
/// <param name="Objective">Its objective.</param>
/// <param name="Gap">A bound on how far that is above the optimum; infinite if the point is not feasible.</param>
/// <param name="Scale">The part of the objective that the gap is held against.</param>
/// <param name="Violation">The most by which it misses a constraint.</param>
internal readonly record struct DirectAnswer(double Objective, double Gap, double Scale, double Violation = 0);
