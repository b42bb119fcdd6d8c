using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>The layout of the numbers that a row kernel reads: a header, then those that the penalty hoists.</summary>
internal static class Constants
{
    public const int Smoothing = 0;
    public const int InverseSmoothing = 1;

    /// <summary>Where a capped penalty turns flat, β, or the scale of a redescending one.</summary>
    public const int Cap = 2;

    /// <summary>The λ of a capped or redescending penalty.</summary>
    public const int CappedSlope = 3;

    /// <summary>How many numbers come before the hoisted ones.</summary>
    public const int Header = 4;

    public static Column Allocate<TPenalty>()
        where TPenalty : struct, ILiftedPenalty<TPenalty> => Column.Allocate(Header + TPenalty.ConstantCount);

    public static void Fill<TPenalty>(in TPenalty penalty, double smoothing, Column constants)
        where TPenalty : struct, ILiftedPenalty<TPenalty>
    {
        constants[Smoothing] = smoothing;
        constants[InverseSmoothing] = 1 / smoothing;
        TPenalty.Hoist(in penalty, smoothing, Lifted(constants));
    }

    [MethodImpl(Compile.Inline)]
    public static Column Lifted(Column constants) => constants.Slice(Header, constants.Length - Header);
}
