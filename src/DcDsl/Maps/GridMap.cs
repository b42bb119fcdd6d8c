using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Maps;

/// <summary>Horizontal differences of an image, then vertical ones. A difference past the edge is 0.</summary>
internal sealed class GridMap : RowMap
{
    private const int MostPixels = 1 << 29;

    private readonly int _bandPixels;

    public GridMap(int width, int height)
    {
        long pixels = (long)Require.AtLeast(width, 1) * Require.AtLeast(height, 1);
        Pixels =
            pixels <= MostPixels ? (int)pixels : throw Require.Range("width × height", $"at most {MostPixels}", pixels);
        LineLength = width;
        _bandPixels = Math.Max(1, Team.Block / width) * width;
    }

    public int LineLength { get; }

    public int Pixels { get; }

    /// <summary>The number of bands of whole lines that are worked on separately.</summary>
    public int Bands => Team.Count(Pixels, _bandPixels);

    internal override Structure Structure => Structure.Grid;

    internal override int? StatedColumns => Pixels;

    internal override int Rows => 2 * Pixels;

    /// <summary>The pixels of one band.</summary>
    public (int First, int End) Band(int band) => (band * _bandPixels, Math.Min(Pixels, (band + 1) * _bandPixels));

    internal override void AddTranspose(Column y, Column result) => Gather(y, -1, result);

    internal override void ColumnSquares(Column weights, bool uniform, Column result)
    {
        Team.Clear(result);
        Gather(weights, 1, result);
    }

    internal override void Image(Column direction, Column result)
    {
        Team.Add(direction.Slice(1, Pixels - 1), -1, direction.Slice(0, Pixels - 1), result);
        for (int last = LineLength - 1; last < Pixels; last += LineLength)
        {
            result[last] = 0;
        }

        int inner = Pixels - LineLength;
        Team.Add(direction.Slice(LineLength, inner), -1, direction.Slice(0, inner), result.Slice(Pixels, inner));
        result.Span.Slice(Pixels + inner, LineLength).Clear();
    }

    internal override SparseMatrix Nonzeros()
    {
        int[] rows = [.. Enumerable.Range(0, Rows).Where(row => Neighbour(row) >= 0)];
        return SparseMatrix.FromTriplets(
            Rows,
            Pixels,
            [.. rows, .. rows],
            [.. rows.Select(row => row % Pixels), .. rows.Select(Neighbour)],
            [.. rows.Select(_ => -1.0), .. rows.Select(_ => 1.0)]);
    }

    /// <summary>The pixel from which a row takes its own, or −1 past the edge.</summary>
    private int Neighbour(int row) => row < Pixels
        ? (row + 1) % LineLength == 0 ? -1 : row + 1
        : row + LineLength < Rows ? row - Pixels + LineLength : -1;

    private void Gather(Column y, double ownSign, Column result) =>
        Team.Run(new GatherJobs(this, y, ownSign, result), Bands);

    /// <summary>Adds to each pixel the rows that end at it, and ± those that start at it.</summary>
    private readonly struct GatherJobs(GridMap grid, Column y, double ownSign, Column result) : IJobs
    {
        public Totals Run(int job)
        {
            (int first, int end) = grid.Band(job);
            int width = grid.LineLength, pixels = grid.Pixels;
            for (int line = first; line < end; line += width)
            {
                bool top = line == 0, bottom = line + width == pixels;
                var inner = new GatherLoop(y, result, pixels, top ? 0 : width, 1, ownSign, bottom ? 0 : ownSign);
                int last = line + width - 1;
                Simd.Run(in inner, line + 1, Math.Max(line + 1, last));
                (inner with { Left = 0, Right = width > 1 ? ownSign : 0 }).Run<Lanes64>(line, line + 1);
                if (width > 1)
                {
                    (inner with { Right = 0 }).Run<Lanes64>(last, last + 1);
                }
            }

            return default;
        }
    }

    // Up and Left are distances, Right and Down are signs; each is 0 where the image ends.
    private readonly record struct GatherLoop(
        Column Y, Column Result, int Pixels, int Up, int Left, double Right, double Down) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column across = Y, along = Y.Slice(Pixels, Pixels), result = Result;
            TV left = TV.Broadcast(Left), up = TV.Broadcast(Math.Sign(Up));
            TV right = TV.Broadcast(Right), down = TV.Broadcast(Down);
            for (int i = start; i < end; i += TV.Count)
            {
                TV horizontal = TV.MultiplyAdd(right, across.Load<TV>(i), left * across.Load<TV>(i - Left));
                TV vertical = TV.MultiplyAdd(down, along.Load<TV>(i), up * along.Load<TV>(i - Up));
                result.Store(i, result.Load<TV>(i) + horizontal + vertical);
            }

            return default;
        }
    }
}
