using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DcDsl.CompilerServices;

/// <summary>A 128-bit register of doubles.</summary>
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> _v = value;

    public static int Count => 2;

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Broadcast(double value) => Wrap(Vector128.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Load(ref readonly double source) => Wrap(Vector128.LoadUnsafe(in source));

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes128 value, ref double destination) => value._v.StoreUnsafe(ref destination);

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes128 value) => Vector128.Sum(value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => Wrap(left._v + right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => Wrap(left._v - right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => Wrap(left._v * right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => Wrap(left._v / right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator -(Lanes128 value) => Wrap(-value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator &(Lanes128 left, Lanes128 right) => Wrap(left._v & right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator |(Lanes128 left, Lanes128 right) => Wrap(left._v | right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator ^(Lanes128 left, Lanes128 right) => Wrap(left._v ^ right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator ~(Lanes128 value) => Wrap(~value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 left, Lanes128 right, Lanes128 addend) =>
        Wrap(Vector128.MultiplyAddEstimate(left._v, right._v, addend._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Less(Lanes128 left, Lanes128 right) => Wrap(Vector128.LessThan(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 LessOrEqual(Lanes128 left, Lanes128 right) =>
        Wrap(Vector128.LessThanOrEqual(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Equal(Lanes128 left, Lanes128 right) => Wrap(Vector128.Equals(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Choose(Lanes128 mask, Lanes128 whenSet, Lanes128 otherwise) =>
        Wrap(Vector128.ConditionalSelect(mask._v, whenSet._v, otherwise._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) => Wrap(Vector128.Min(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MinNative(Lanes128 left, Lanes128 right) => Wrap(Vector128.MinNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) => Wrap(Vector128.Max(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MaxNative(Lanes128 left, Lanes128 right) => Wrap(Vector128.MaxNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 CopySign(Lanes128 magnitude, Lanes128 sign) =>
        Wrap(Vector128.CopySign(magnitude._v, sign._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Abs(Lanes128 value) => Wrap(Vector128.Abs(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Floor(Lanes128 value) => Wrap(Vector128.Floor(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Sqrt(Lanes128 value) => Wrap(Vector128.Sqrt(value._v));

    [MethodImpl(Compile.Inline)]
    private static Lanes128 Wrap(Vector128<double> value) => Unsafe.BitCast<Vector128<double>, Lanes128>(value);
}
