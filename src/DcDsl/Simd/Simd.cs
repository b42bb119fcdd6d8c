using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using DcDsl.CompilerServices;

namespace DcDsl.Numerics;

/// <summary>The one place that chooses a SIMD width and deals with tails.</summary>
internal static class Simd
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Near the smallest number whose inverse is still finite.</summary>
    public const double Tiny = 1e-300;

    /// <summary>About the relative error of a long sum.</summary>
    public const double SumRounding = 1e-13;

    /// <summary>The doubles in the widest accelerated register.</summary>
    public static int Width
    {
        [MethodImpl(Compile.Inline)]
        get => Vector512.IsHardwareAccelerated ? 8
            : Vector256.IsHardwareAccelerated ? 4
            : Vector128.IsHardwareAccelerated ? 2
            : 1;
    }

    /// <summary>Runs whole registers at the widest width, and the rest one by one.</summary>
    [MethodImpl(Compile.Inline)]
    public static Totals Run<TLoop>(in TLoop loop, int start, int end)
        where TLoop : struct, ILoop
    {
        int split = end - ((end - start) & (Width - 1));
        Totals totals = RunWhole(in loop, start, split);
        return split == end ? totals : totals + Unsafe.AsRef(in loop).Run<Lanes64>(split, end);
    }

    /// <summary>Runs a range that is known to hold whole registers.</summary>
    [MethodImpl(Compile.Inline)]
    public static Totals RunWhole<TLoop>(in TLoop loop, int start, int end)
        where TLoop : struct, ILoop
    {
        ref TLoop body = ref Unsafe.AsRef(in loop);
        return Vector512.IsHardwareAccelerated ? body.Run<Lanes512<double>>(start, end)
            : Vector256.IsHardwareAccelerated ? body.Run<Lanes256<double>>(start, end)
            : Vector128.IsHardwareAccelerated ? body.Run<Lanes128<double>>(start, end)
            : body.Run<Lanes64>(start, end);
    }

    /// <summary>Calls a function with the widest register of doubles.</summary>
    public static TResult Widest<TFunction, TResult>(TFunction function)
        where TFunction : ILaneFunction<TResult> =>
        Vector512.IsHardwareAccelerated ? function.Run<Lanes512<double>>()
        : Vector256.IsHardwareAccelerated ? function.Run<Lanes256<double>>()
        : Vector128.IsHardwareAccelerated ? function.Run<Lanes128<double>>()
        : function.Run<Lanes64>();

    /// <summary>Calls a function with the widest register of floats.</summary>
    public static TResult WidestSingle<TFunction, TResult>(TFunction function)
        where TFunction : ILaneFunction<TResult> =>
        Vector512.IsHardwareAccelerated ? function.Run<Lanes512<float>>()
        : Vector256.IsHardwareAccelerated ? function.Run<Lanes256<float>>()
        : function.Run<Lanes128<float>>();

    [MethodImpl(Compile.Inline)]
    public static TV Clamp<TV>(TV value, TV low, TV high)
        where TV : unmanaged, ILanes<TV> => TV.MinNative(TV.MaxNative(value, low), high);

    /// <summary>Adds the sums of four registers to four neighbouring numbers.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddSums<TV>(TV a, TV b, TV c, TV d, ref double first)
        where TV : unmanaged, ILanes<TV>
    {
        if (typeof(TV) == typeof(Lanes256<double>) && Avx.IsSupported)
        {
            Vector256<double> ab = Avx.HorizontalAdd(Bits(a), Bits(b)), cd = Avx.HorizontalAdd(Bits(c), Bits(d));
            Vector256<double> sums = Avx.Blend(ab, cd, 0b1100) + Avx.Permute2x128(ab, cd, 0x21);
            (Vector256.LoadUnsafe(ref first) + sums).StoreUnsafe(ref first);
            return;
        }

        first += TV.Sum(a);
        Unsafe.Add(ref first, 1) += TV.Sum(b);
        Unsafe.Add(ref first, 2) += TV.Sum(c);
        Unsafe.Add(ref first, 3) += TV.Sum(d);

        static Vector256<double> Bits(TV value) => Unsafe.BitCast<TV, Vector256<double>>(value);
    }

    /// <summary>One lane of a register.</summary>
    [MethodImpl(Compile.Inline)]
    public static ref double Lane<TV>(ref TV register, int lane)
        where TV : unmanaged, ILanes<TV> => ref Unsafe.Add(ref Unsafe.As<TV, double>(ref register), lane);
}
