namespace DcDsl;

/// <summary>The Armijo line search: γ = γ₀ρᵐ for the first m with F(x − γv) ≤ F(x) − cγ‖v‖².</summary>
/// <param name="initialStep">γ₀ &gt; 0.</param>
/// <param name="shrink">ρ in (0, 1).</param>
/// <param name="sufficientDecrease">c in (0, 1).</param>
public sealed class Backtracking(double initialStep = 1, double shrink = 0.8, double sufficientDecrease = 1e-4)
{
    /// <summary>γ₀.</summary>
    public double InitialStep { get; } = Require.Above(initialStep, 0);

    /// <summary>ρ.</summary>
    public double Shrink { get; } = Require.Fraction(shrink);

    /// <summary>c.</summary>
    public double SufficientDecrease { get; } = Require.Fraction(sufficientDecrease);
}
