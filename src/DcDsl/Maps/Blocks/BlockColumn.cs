using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DcDsl.Numerics;

namespace DcDsl.CompilerServices;

/// <summary>The blocks of a vector that one column of indices picks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly unsafe struct BlockColumn
{
    private readonly int* _firsts;
    private readonly double* _vector;

    internal BlockColumn(int[] pinnedFirsts, Column vector)
    {
        _firsts = (int*)Unsafe.AsPointer(ref pinnedFirsts[0]);
        _vector = (double*)Unsafe.AsPointer(ref vector[0]);
    }

    /// <summary>One field of the blocks of a register's worth of rows.</summary>
    /// <remarks>Single loads are as fast as a gather instruction, which some processors run very slowly.</remarks>
    [MethodImpl(Compile.Inline)]
    public TV Gather<TV>(int row, int field)
        where TV : unmanaged, ILanes<TV>
    {
        int* at = _firsts + row;
        double* from = _vector + field;
        return sizeof(TV) == sizeof(Vector512<double>)
            ? Unsafe.BitCast<Vector512<double>, TV>(Vector512.Create(Four(from, at), Four(from, at + 4)))
            : sizeof(TV) == sizeof(Vector256<double>) ? Unsafe.BitCast<Vector256<double>, TV>(Four(from, at))
            : sizeof(TV) == sizeof(Vector128<double>)
                ? Unsafe.BitCast<Vector128<double>, TV>(Vector128.Create(from[at[0]], from[at[1]]))
            : TV.Broadcast(from[at[0]]);
    }

    /// <summary>Adds each lane to that field of its row's block. Rows may share a block.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add<TV>(int row, int field, TV values)
        where TV : unmanaged, ILanes<TV>
    {
        for (int lane = 0; lane < TV.Count; lane++)
        {
            (_vector + field)[_firsts[row + lane]] += Simd.Lane(ref values, lane);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector256<double> Four(double* from, int* at) =>
        Vector256.Create(from[at[0]], from[at[1]], from[at[2]], from[at[3]]);
}
