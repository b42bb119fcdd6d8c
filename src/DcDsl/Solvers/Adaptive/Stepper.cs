namespace DcDsl.Solvers;

/// <summary>A way to minimise one stage's surrogate.</summary>
internal abstract class Stepper
{
    public abstract Pace Pace { get; }

    /// <summary>Whether a step reads the rows of the current point.</summary>
    public abstract bool Inspects { get; }

    /// <summary>Forgets what earlier steps have taught it.</summary>
    public abstract void Restart();

    /// <summary>Learns that the multipliers and the smoothing may have changed.</summary>
    public abstract void BeginStage();

    /// <summary>Takes one step. Returns false if it finds none.</summary>
    public abstract bool Step();
}
