using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// A dense matrix in bfloat16, with each column scaled to length 1. Aᵀy reads a quarter of the memory from it, and is
/// right to a known share of ‖a‖·‖y‖, which is enough to tell that most columns stay at 0. That makes a wide path up
/// to twice as fast.
/// </summary>
internal sealed class HalfMatrix
{
    private const uint HighHalf = 0xFFFF_0000;

    // A word holds the entry of a row in its high half, and that of the row so many further on in its low half.
    private readonly int _half;
    private readonly uint[] _words;
    private readonly float[] _vector;
    private readonly DenseMatrix _matrix;

    [MethodImpl(Compile.HotLoop)]
    public HalfMatrix(DenseMatrix matrix)
    {
        (_matrix, _half) = (matrix, Numerics.Team.Count(matrix.Rows, 2 * Vector<uint>.Count) * Vector<uint>.Count);
        (_words, _vector) = (GC.AllocateUninitializedArray<uint>(_half * matrix.Columns), new float[2 * _half]);
        Vector<uint> rounding = new(0x8000), high = new(HighHalf);
        for (int j = 0; j < matrix.Columns; j++)
        {
            Narrow(matrix.Storage[j], Math.Sqrt(matrix.ColumnSquares[j]));
            for (int i = 0; i < _half; i += Vector<uint>.Count)
            {
                Vector<uint> first = Vector.AsVectorUInt32(Vector.LoadUnsafe(ref _vector[i])) + rounding;
                Vector<uint> second = Vector.AsVectorUInt32(Vector.LoadUnsafe(ref _vector[_half + i])) + rounding;
                ((first & high) | (second >> 16)).StoreUnsafe(ref _words[(j * _half) + i]);
            }
        }
    }

    /// <summary>The error of a product as a share of ‖a‖·‖y‖: that of 8 bits, and that of a sum in floats.</summary>
    public double Error => (1.0 / (1 << 8)) + ((4.0 + (_half / Vector<uint>.Count) + Vector<uint>.Count) / (1 << 23));

    /// <summary>result += Aᵀy, roughly.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void AddTranspose(Column y, Column result)
    {
        double length = TensorPrimitives.Norm<double>(y.Span);
        Narrow(y, length);
        (int last, int quarter) = (_matrix.Columns - 1, (_matrix.Columns + 3) / 4);
        ref float vector = ref _vector[0];
        for (int j = 0; j < quarter; j++)
        {
            // Four unbroken streams, as in the exact product.
            ref uint a = ref _words[j * _half], b = ref _words[Math.Min(j + quarter, last) * _half];
            ref uint c = ref _words[Math.Min(j + (2 * quarter), last) * _half];
            ref uint d = ref _words[Math.Min(j + (3 * quarter), last) * _half];
            Vector<float> sa = default, sb = default, sc = default, sd = default;
            for (nuint i = 0, half = (nuint)_half; i < half; i += (nuint)Vector<uint>.Count)
            {
                Vector<float> first = Vector.LoadUnsafe(ref vector, i),
                    second = Vector.LoadUnsafe(ref vector, half + i);
                sa += Product(Vector.LoadUnsafe(ref a, i), first, second);
                sb += Product(Vector.LoadUnsafe(ref b, i), first, second);
                sc += Product(Vector.LoadUnsafe(ref c, i), first, second);
                sd += Product(Vector.LoadUnsafe(ref d, i), first, second);
            }

            Add(j, sa, length, result);
            Add(j + quarter, sb, length, result);
            Add(j + (2 * quarter), sc, length, result);
            Add(j + (3 * quarter), sd, length, result);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<float> Product(Vector<uint> words, Vector<float> first, Vector<float> second) =>
        Vector.MultiplyAddEstimate(
            Vector.AsVectorSingle(words & new Vector<uint>(HighHalf)),
            first,
            Vector.AsVectorSingle(words << 16) * second);

    [MethodImpl(Compile.Inline)]
    private void Add(int column, Vector<float> sums, double length, Column result)
    {
        if (column < _matrix.Columns)
        {
            result[column] += Vector.Sum(sums) * length * Math.Sqrt(_matrix.ColumnSquares[column]);
        }
    }

    /// <summary>Writes values over their length as floats. A length that has lost its digits gives NaN.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Narrow(Column values, double length)
    {
        double factor = length > 1e-150 ? 1 / length : values.NextNonzero(0) < values.Length ? double.NaN : 0;
        int i = 0;
        for (; i + Vector<float>.Count <= values.Length; i += Vector<float>.Count)
        {
            Vector<double> low = Vector.LoadUnsafe(ref values[i]),
                high = Vector.LoadUnsafe(ref values[i + Vector<double>.Count]);
            Vector.Narrow(low * factor, high * factor).StoreUnsafe(ref _vector[i]);
        }

        for (; i < values.Length; i++)
        {
            _vector[i] = (float)(values[i] * factor);
        }
    }
}
