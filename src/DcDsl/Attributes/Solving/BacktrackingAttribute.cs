namespace DcDsl;

/// <summary>The line search of the published method.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class BacktrackingAttribute : Attribute
{
    /// <summary>The first step to try, above 0.</summary>
    public double InitialStep { get; set; } = 1;

    /// <summary>The factor between one trial and the next, above 0 and below 1.</summary>
    public double Shrink { get; set; } = 0.8;

    /// <summary>Armijo's constant, above 0 and below 1.</summary>
    public double SufficientDecrease { get; set; } = 1e-4;
}
