using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

/// <summary>One double: the tail of every loop, and the whole of it where there is no SIMD.</summary>
internal readonly struct Lanes64(double value) : ILanes<Lanes64>
{
    private readonly double _v = value;

    public static int Count => 1;

    private long Bits => BitConverter.DoubleToInt64Bits(_v);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Broadcast(double value) => Wrap(value);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Load(ref readonly double source) => Wrap(source);

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes64 value, ref double destination) => destination = value._v;

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes64 value) => value._v;

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => Wrap(left._v + right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => Wrap(left._v - right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => Wrap(left._v * right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator /(Lanes64 left, Lanes64 right) => Wrap(left._v / right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator -(Lanes64 value) => Wrap(-value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator &(Lanes64 left, Lanes64 right) => FromBits(left.Bits & right.Bits);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator |(Lanes64 left, Lanes64 right) => FromBits(left.Bits | right.Bits);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator ^(Lanes64 left, Lanes64 right) => FromBits(left.Bits ^ right.Bits);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 operator ~(Lanes64 value) => FromBits(~value.Bits);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 MultiplyAdd(Lanes64 left, Lanes64 right, Lanes64 addend) =>
        Wrap(double.MultiplyAddEstimate(left._v, right._v, addend._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Less(Lanes64 left, Lanes64 right) => FromBits(left._v < right._v ? -1 : 0);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 LessOrEqual(Lanes64 left, Lanes64 right) => FromBits(left._v <= right._v ? -1 : 0);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Equal(Lanes64 left, Lanes64 right) => FromBits(left._v == right._v ? -1 : 0);

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Choose(Lanes64 mask, Lanes64 whenSet, Lanes64 otherwise) =>
        mask.Bits != 0 ? whenSet : otherwise;

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Min(Lanes64 left, Lanes64 right) => Wrap(Math.Min(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 MinNative(Lanes64 left, Lanes64 right) => Wrap(double.MinNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Max(Lanes64 left, Lanes64 right) => Wrap(Math.Max(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 MaxNative(Lanes64 left, Lanes64 right) => Wrap(double.MaxNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 CopySign(Lanes64 magnitude, Lanes64 sign) => Wrap(Math.CopySign(magnitude._v, sign._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Abs(Lanes64 value) => Wrap(Math.Abs(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Floor(Lanes64 value) => Wrap(Math.Floor(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes64 Sqrt(Lanes64 value) => Wrap(Math.Sqrt(value._v));

    [MethodImpl(Compile.Inline)]
    private static Lanes64 Wrap(double value) => Unsafe.BitCast<double, Lanes64>(value);

    [MethodImpl(Compile.Inline)]
    private static Lanes64 FromBits(long bits) => Wrap(BitConverter.Int64BitsToDouble(bits));
}
