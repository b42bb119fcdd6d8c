namespace DcDsl;

/// <summary>A penalty of your own.</summary>
/// <typeparam name="TPenalty">The penalty.</typeparam>
/// <param name="arguments">
/// The arguments of its constructor. If it needs some and none are given, the problem's constructor takes the penalty.
/// </param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class PenaltyAttribute<TPenalty>(params object?[] arguments) : TermPenaltyAttribute
    where TPenalty : struct, IPenalty<TPenalty>
{
    /// <summary>The arguments of the penalty's constructor.</summary>
    public IReadOnlyList<object?> Arguments => arguments;
}
