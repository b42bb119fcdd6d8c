using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>Columns that hold a vector a row, component after component, and their lengths and directions.</summary>
internal readonly struct RowVectors(Team team, int rows, int width)
{
    // Past this size, or under its inverse, squares would leave the range of doubles. It is a power of 2.
    private const double Extreme = 3.273390607896142e150;

    /// <summary>Writes each row's length, and its direction if asked. A zero points along the first axis.</summary>
    public void Measure(Column vectors, Column lengths, Column directions = default) =>
        team.Run(new LengthLoop(rows, width, vectors, lengths, directions), rows);

    /// <summary>Multiplies each row's vector by a number.</summary>
    public void Scale(Column factors, Column vectors, Column result)
    {
        for (int at = 0; at < result.Length; at += rows)
        {
            team.Multiply(1, factors, vectors.Slice(at, rows), result.Slice(at, rows));
        }
    }

    /// <summary>Gives every component its row's number.</summary>
    public void Spread(Column numbers, Column result)
    {
        for (int at = 0; at < result.Length; at += rows)
        {
            result.Slice(at, rows).CopyFrom(numbers);
        }
    }

    /// <summary>The inner product in one row.</summary>
    [MethodImpl(Compile.Inline)]
    public TV Dot<TV>(Column a, Column b, int row)
        where TV : unmanaged, ILanes<TV>
    {
        TV sum = default;
        for (int at = row, end = rows * width; at < end; at += rows)
        {
            sum = TV.MultiplyAdd(a.Load<TV>(at), b.Load<TV>(at), sum);
        }

        return sum;
    }

    /// <inheritdoc cref="Dot{TV}"/>
    public double Dot(Column a, Column b, int row) => Lanes64.Sum(Dot<Lanes64>(a, b, row));

    private readonly struct LengthLoop(int rows, int width, Column vectors, Column lengths, Column directions) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV one = TV.Broadcast(1), huge = TV.Broadcast(Extreme), tiny = TV.Broadcast(1 / Extreme);
            TV up = huge * huge, down = tiny * tiny;
            int span = rows * width;
            for (int i = start; i < end; i += TV.Count)
            {
                TV largest = default, squares = default;
                for (int at = i; at < span; at += rows)
                {
                    largest = TV.MaxNative(TV.Abs(vectors.Load<TV>(at)), largest);
                }

                TV isHuge = TV.Less(huge, largest), isTiny = TV.Less(largest, tiny);
                TV factor = TV.Choose(isHuge, down, TV.Choose(isTiny, up, one));
                for (int at = i; at < span; at += rows)
                {
                    TV scaled = factor * vectors.Load<TV>(at);
                    squares = TV.MultiplyAdd(scaled, scaled, squares);
                }

                TV root = TV.Sqrt(squares), isZero = TV.Equal(root, default);
                lengths.Store(i, root * TV.Choose(isHuge, up, TV.Choose(isTiny, down, one)));
                if (!directions.IsEmpty)
                {
                    TV inverse = ~isZero & (one / root), first = isZero & one;
                    for (int at = i; at < span; at += rows, first = default)
                    {
                        directions.Store(at, TV.MultiplyAdd(inverse, factor * vectors.Load<TV>(at), first));
                    }
                }
            }

            return default;
        }
    }
}
