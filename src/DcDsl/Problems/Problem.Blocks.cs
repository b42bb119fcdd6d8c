using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;

namespace DcDsl;

// x as the structs that the formulas take.
public abstract partial class Problem
{
    /// <summary>The blocks of one type in x, to read or to write. It suits any vector of x's length.</summary>
    /// <typeparam name="TBlock">A struct that a <c>[BlockMap]</c> or a <c>[CurveMap]</c> formula takes.</typeparam>
    public Span<TBlock> Blocks<TBlock>(Span<double> x)
        where TBlock : unmanaged
    {
        Require.Length(x.Length, Unknowns, nameof(x));
        (int first, BlockType type) = Locate<TBlock>();
        return MemoryMarshal.Cast<double, TBlock>(x.Slice(first, type.Count * type.Size));
    }

    /// <inheritdoc cref="Blocks{TBlock}(Span{double})"/>
    public Span<TBlock> Blocks<TBlock>(double[] x)
        where TBlock : unmanaged => Blocks<TBlock>(Require.Given(x));

    /// <summary>
    /// The places in x of one block's fields, as <see cref="UncertaintyOptions.Unknowns"/> takes them.
    /// </summary>
    /// <typeparam name="TBlock">The struct.</typeparam>
    /// <param name="index">Which block of that type, counted from 0.</param>
    public int[] PlacesOf<TBlock>(int index)
        where TBlock : unmanaged
    {
        (int first, BlockType type) = Locate<TBlock>();
        return [.. Enumerable.Range(first + (Require.Index(index, type.Count) * type.Size), type.Size)];
    }

    /// <summary>
    /// Holds one block at a value in later solves, by setting both its bounds. <see cref="ClearBounds"/> frees it, and
    /// <see cref="SetBounds(double[], double[])"/> replaces it.
    /// </summary>
    /// <typeparam name="TBlock">The struct.</typeparam>
    /// <param name="index">Which block of that type, counted from 0.</param>
    /// <param name="value">Its fields.</param>
    public void Fix<TBlock>(int index, TBlock value)
        where TBlock : unmanaged
    {
        (int first, BlockType type) = Locate<TBlock>();
        if ((uint)index >= type.Count)
        {
            throw Require.Range(nameof(index), $"from 0 to {type.Count - 1}", index);
        }

        ReadOnlySpan<double> fields = MemoryMarshal.Cast<TBlock, double>(new ReadOnlySpan<TBlock>(in value));
        Require.Vector(fields, type.Size, nameof(value));
        foreach ((int start, int size) in type.Spheres)
        {
            RequireDirection(fields.Slice(start, size), first + (index * type.Size) + start, nameof(value));
        }

        using Evaluator.Lease lease = Evaluator.Enter();
        Evaluator.Domain.Fix(first + (index * type.Size), fields);
    }

    private static void RequireDirection(ReadOnlySpan<double> fixedAt, int first, string argument)
    {
        if (!fixedAt.ContainsAnyExcept(0))
        {
            throw new ArgumentException(
                Require.Text($"The unknowns from x[{first}] on lie on the unit sphere, and cannot be fixed at 0."),
                argument);
        }
    }

    private (int First, BlockType Type) Locate<TBlock>()
        where TBlock : unmanaged
    {
        BlockLayout? layout = Evaluator.Domain.Layout;
        int k = layout is null ? -1 : Array.FindIndex(layout.Types, static type => type.Type == typeof(TBlock));
        return layout is not null && k >= 0 && Unsafe.SizeOf<TBlock>() == layout.Types[k].Size * sizeof(double)
            ? (layout.First(k, 0), layout.Types[k])
            : throw new ArgumentException($"x holds no blocks of {typeof(TBlock).Name}.", nameof(TBlock));
    }

    /// <summary>A formula sees a sphere's fields only as a direction, so they are all free or all fixed.</summary>
    private void CheckSpheres(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        foreach ((int first, int size) in Evaluator.Domain.Spheres?.Stretches ?? [])
        {
            ReadOnlySpan<double> low = lower.Slice(first, size), high = upper.Slice(first, size);
            if (low.SequenceEqual(high))
            {
                RequireDirection(low, first, nameof(lower));
            }
            else if (low.ContainsAnyExcept(double.NegativeInfinity) || high.ContainsAnyExcept(double.PositiveInfinity))
            {
                throw new ArgumentException(
                    Require.Text($"The {size} unknowns from x[{first}] on lie on the unit sphere. ") +
                    "Fix them all or give them no bounds; a constraint term can limit them.",
                    nameof(lower));
            }
        }
    }
}
