using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>Adds AᵀWA to a lower triangle, in blocks of 2×4 entries, or 4×4 where there are 32 registers.</summary>
internal readonly struct GramLoop(DenseColumns matrix, Column w, SymmetricMatrix gram) : ILoop
{
    [MethodImpl(Compile.HotLoop)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        Column weights = w;
        int last = matrix.Columns - 1;
        for (int j = 0; j <= last; j += TV.Count == 8 ? 4 : 2)
        {
            Column p = Clamped(j), q = Clamped(j + 1), r = Clamped(j + 2), s = Clamped(j + 3);
            for (int k = 0; k <= j; k += 4)
            {
                Column a = Clamped(k), b = Clamped(k + 1), c = Clamped(k + 2), d = Clamped(k + 3);
                Four<TV> ps = default, qs = default, rs = default, ss = default;
                for (int i = start; i < end; i += TV.Count)
                {
                    TV weight = weights.Load<TV>(i);
                    TV ai = a.Load<TV>(i), bi = b.Load<TV>(i), ci = c.Load<TV>(i), di = d.Load<TV>(i);
                    ps.Add(weight * p.Load<TV>(i), ai, bi, ci, di);
                    qs.Add(weight * q.Load<TV>(i), ai, bi, ci, di);
                    if (TV.Count == 8)
                    {
                        rs.Add(weight * r.Load<TV>(i), ai, bi, ci, di);
                        ss.Add(weight * s.Load<TV>(i), ai, bi, ci, di);
                    }
                }

                ps.Write(gram, j, k, last);
                qs.Write(gram, j + 1, k, last);
                if (TV.Count == 8)
                {
                    rs.Write(gram, j + 2, k, last);
                    ss.Write(gram, j + 3, k, last);
                }
            }
        }

        return default;
    }

    [MethodImpl(Compile.Inline)]
    private Column Clamped(int column) => matrix[Math.Min(column, matrix.Columns - 1)];

    /// <summary>The running sums of four neighbouring entries in a row.</summary>
    private struct Four<TV>
        where TV : unmanaged, ILanes<TV>
    {
        private TV _a, _b, _c, _d;

        [MethodImpl(Compile.Inline)]
        public void Add(TV factor, TV a, TV b, TV c, TV d)
        {
            _a = TV.MultiplyAdd(factor, a, _a);
            _b = TV.MultiplyAdd(factor, b, _b);
            _c = TV.MultiplyAdd(factor, c, _c);
            _d = TV.MultiplyAdd(factor, d, _d);
        }

        // Entries past the diagonal fall in the row's padding or in the unread upper triangle.
        [MethodImpl(Compile.Inline)]
        public readonly void Write(SymmetricMatrix gram, int row, int column, int lastRow)
        {
            if (row <= lastRow)
            {
                gram[row, column] += TV.Sum(_a);
                gram[row, column + 1] += TV.Sum(_b);
                gram[row, column + 2] += TV.Sum(_c);
                gram[row, column + 3] += TV.Sum(_d);
            }
        }
    }
}
