using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>A way to minimise one stage's surrogate.</summary>
internal abstract class Stepper
{
    public abstract Pace Pace { get; }

    /// <summary>Whether a step reads the rows of the current point.</summary>
    public abstract bool Inspects { get; }

    /// <summary>Forgets what earlier steps have taught it.</summary>
    public abstract void Restart();

    /// <summary>Evaluates a new surrogate at the current point. Returns false if it is not finite.</summary>
    public abstract bool Enter();

    /// <summary>Gets ready for the first step on it.</summary>
    public abstract void BeginStage();

    /// <summary>Takes one step. Returns false if it finds none.</summary>
    public abstract bool Step();

    /// <summary>Whether the stage is over, given whether its gradient has fallen far enough.</summary>
    public virtual bool HasMinimised(bool gradientHasFallen, double aim) => gradientHasFallen;
}
