using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>
/// Any penalty: the constraint for generic problems. To write one, implement <see cref="IScalarPenalty{TSelf}"/> or
/// <see cref="ISmoothPenalty{TSelf}"/>.
/// </summary>
/// <typeparam name="TSelf">The implementing struct.</typeparam>
public interface IPenalty<TSelf> : IPenaltyKernel<TSelf>
    where TSelf : struct, IPenalty<TSelf>;
