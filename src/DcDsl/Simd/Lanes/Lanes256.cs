using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DcDsl.CompilerServices;

/// <summary>A 256-bit register of doubles.</summary>
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> _v = value;

    public static int Count => 4;

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Broadcast(double value) => Wrap(Vector256.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Load(ref readonly double source) => Wrap(Vector256.LoadUnsafe(in source));

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes256 value, ref double destination) => value._v.StoreUnsafe(ref destination);

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes256 value) => Vector256.Sum(value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => Wrap(left._v + right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => Wrap(left._v - right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => Wrap(left._v * right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => Wrap(left._v / right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator -(Lanes256 value) => Wrap(-value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator &(Lanes256 left, Lanes256 right) => Wrap(left._v & right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator |(Lanes256 left, Lanes256 right) => Wrap(left._v | right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator ^(Lanes256 left, Lanes256 right) => Wrap(left._v ^ right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator ~(Lanes256 value) => Wrap(~value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 left, Lanes256 right, Lanes256 addend) =>
        Wrap(Vector256.MultiplyAddEstimate(left._v, right._v, addend._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Less(Lanes256 left, Lanes256 right) => Wrap(Vector256.LessThan(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 LessOrEqual(Lanes256 left, Lanes256 right) =>
        Wrap(Vector256.LessThanOrEqual(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Equal(Lanes256 left, Lanes256 right) => Wrap(Vector256.Equals(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Choose(Lanes256 mask, Lanes256 whenSet, Lanes256 otherwise) =>
        Wrap(Vector256.ConditionalSelect(mask._v, whenSet._v, otherwise._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) => Wrap(Vector256.Min(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MinNative(Lanes256 left, Lanes256 right) => Wrap(Vector256.MinNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) => Wrap(Vector256.Max(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MaxNative(Lanes256 left, Lanes256 right) => Wrap(Vector256.MaxNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 CopySign(Lanes256 magnitude, Lanes256 sign) =>
        Wrap(Vector256.CopySign(magnitude._v, sign._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Abs(Lanes256 value) => Wrap(Vector256.Abs(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Floor(Lanes256 value) => Wrap(Vector256.Floor(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Sqrt(Lanes256 value) => Wrap(Vector256.Sqrt(value._v));

    [MethodImpl(Compile.Inline)]
    private static Lanes256 Wrap(Vector256<double> value) => Unsafe.BitCast<Vector256<double>, Lanes256>(value);
}
