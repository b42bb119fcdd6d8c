using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>f − g for any two penalties, of which g is not itself capped, trimmed or a difference.</summary>
/// <typeparam name="TF">The type of f.</typeparam>
/// <typeparam name="TG">The type of g.</typeparam>
/// <param name="f">The penalty that is added.</param>
/// <param name="g">The penalty that is subtracted.</param>
public readonly struct Difference<TF, TG>(TF f, TG g) : IPenalty<Difference<TF, TG>>
    where TF : struct, IPenalty<TF>
    where TG : struct, IPenalty<TG>
{
    /// <summary>The penalty that is added.</summary>
    public TF F { get; } = f;

    /// <summary>The penalty that is subtracted.</summary>
    public TG G { get; } = g;

    static Smoother<Difference<TF, TG>> IPenaltyKernel<Difference<TF, TG>>.CreateSmoother(int rows) =>
        new DifferenceSmoother<TF, TG>(rows);
}
