using Xunit.v3;

namespace DcDsl.Tests.Support;

/// <summary>Marks tests that <see cref="WidthTests"/> runs again at each other SIMD width.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class EveryWidthAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Simd", "EveryWidth")];
}
