using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>One SIMD register of doubles. A loop written over it is compiled once for each width.</summary>
/// <typeparam name="TSelf">The implementing type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>Puts <paramref name="value"/> in every lane.</summary>
    static abstract TSelf Broadcast(double value);

    /// <summary>Reads consecutive numbers, with no bounds check.</summary>
    static abstract TSelf Load(ref readonly double source);

    /// <summary>Writes consecutive numbers, with no bounds check.</summary>
    static abstract void Store(TSelf value, ref double destination);

    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(TSelf value);

    /// <summary>Adds lane by lane.</summary>
    static abstract TSelf operator +(TSelf left, TSelf right);

    /// <summary>Subtracts lane by lane.</summary>
    static abstract TSelf operator -(TSelf left, TSelf right);

    /// <summary>Multiplies lane by lane.</summary>
    static abstract TSelf operator *(TSelf left, TSelf right);

    /// <summary>Divides lane by lane.</summary>
    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>Negates each lane.</summary>
    static abstract TSelf operator -(TSelf value);

    /// <summary>Bitwise and, for masks and signs.</summary>
    static abstract TSelf operator &(TSelf left, TSelf right);

    /// <summary>Bitwise or, for masks and signs.</summary>
    static abstract TSelf operator |(TSelf left, TSelf right);

    /// <summary>Bitwise exclusive or, for masks and signs.</summary>
    static abstract TSelf operator ^(TSelf left, TSelf right);

    /// <summary>Inverts a mask.</summary>
    static abstract TSelf operator ~(TSelf value);

    /// <summary>left · right + addend, fused where the hardware can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>A mask of the lanes where left &lt; right.</summary>
    static abstract TSelf Less(TSelf left, TSelf right);

    /// <summary>A mask of the lanes where left &lt;= right.</summary>
    static abstract TSelf LessOrEqual(TSelf left, TSelf right);

    /// <summary>A mask of the lanes where left == right.</summary>
    static abstract TSelf Equal(TSelf left, TSelf right);

    /// <summary>Picks each lane by a mask.</summary>
    static abstract TSelf Choose(TSelf mask, TSelf whenSet, TSelf otherwise);

    /// <summary>The smaller of each pair, or NaN if either is NaN.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>The smaller of each pair in one instruction; unspecified for NaN.</summary>
    static abstract TSelf MinNative(TSelf left, TSelf right);

    /// <summary>The larger of each pair, or NaN if either is NaN.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>The larger of each pair in one instruction; unspecified for NaN.</summary>
    static abstract TSelf MaxNative(TSelf left, TSelf right);

    /// <summary>The size of one number with the sign of another.</summary>
    static abstract TSelf CopySign(TSelf magnitude, TSelf sign);

    /// <summary>The absolute value.</summary>
    static abstract TSelf Abs(TSelf value);

    /// <summary>Rounds down.</summary>
    static abstract TSelf Floor(TSelf value);

    /// <summary>The square root.</summary>
    static abstract TSelf Sqrt(TSelf value);
}
