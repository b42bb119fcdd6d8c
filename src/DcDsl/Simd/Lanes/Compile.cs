using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

/// <summary>How the JIT should treat numeric code.</summary>
internal static class Compile
{
    /// <summary>Part of a loop body.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised at its first call, because unoptimised code makes a call of every lane operation.</summary>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
