using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DcDsl.CompilerServices;

/// <summary>A 512-bit register of doubles.</summary>
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> _v = value;

    public static int Count => 8;

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Broadcast(double value) => Wrap(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Load(ref readonly double source) => Wrap(Vector512.LoadUnsafe(in source));

    [MethodImpl(Compile.Inline)]
    public static void Store(Lanes512 value, ref double destination) => value._v.StoreUnsafe(ref destination);

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes512 value) => Vector512.Sum(value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => Wrap(left._v + right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => Wrap(left._v - right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => Wrap(left._v * right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => Wrap(left._v / right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator -(Lanes512 value) => Wrap(-value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => Wrap(left._v & right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator |(Lanes512 left, Lanes512 right) => Wrap(left._v | right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => Wrap(left._v ^ right._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator ~(Lanes512 value) => Wrap(~value._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 left, Lanes512 right, Lanes512 addend) =>
        Wrap(Vector512.MultiplyAddEstimate(left._v, right._v, addend._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Less(Lanes512 left, Lanes512 right) => Wrap(Vector512.LessThan(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 LessOrEqual(Lanes512 left, Lanes512 right) =>
        Wrap(Vector512.LessThanOrEqual(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Equal(Lanes512 left, Lanes512 right) => Wrap(Vector512.Equals(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Choose(Lanes512 mask, Lanes512 whenSet, Lanes512 otherwise) =>
        Wrap(Vector512.ConditionalSelect(mask._v, whenSet._v, otherwise._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) => Wrap(Vector512.Min(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MinNative(Lanes512 left, Lanes512 right) => Wrap(Vector512.MinNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) => Wrap(Vector512.Max(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MaxNative(Lanes512 left, Lanes512 right) => Wrap(Vector512.MaxNative(left._v, right._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 CopySign(Lanes512 magnitude, Lanes512 sign) =>
        Wrap(Vector512.CopySign(magnitude._v, sign._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Abs(Lanes512 value) => Wrap(Vector512.Abs(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Floor(Lanes512 value) => Wrap(Vector512.Floor(value._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Sqrt(Lanes512 value) => Wrap(Vector512.Sqrt(value._v));

    [MethodImpl(Compile.Inline)]
    private static Lanes512 Wrap(Vector512<double> value) => Unsafe.BitCast<Vector512<double>, Lanes512>(value);
}
