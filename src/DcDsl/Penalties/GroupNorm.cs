using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>The L2,1 norm: λ times the sum of the Euclidean norms of groups of rows.</summary>
public readonly struct GroupNorm : IPenalty<GroupNorm>
{
    private readonly int _sizeLessOne;
    private readonly Defaulted _lambda;

    /// <summary>Groups of one size.</summary>
    /// <param name="size">The rows in a group. It must divide the number of rows n.</param>
    /// <param name="lambda">λ ≥ 0.</param>
    /// <param name="strided">
    /// Whether a group is rows n/size apart, not consecutive ones. Size 2 on a grid is then isotropic total variation.
    /// </param>
    public GroupNorm(int size, double lambda = 1, bool strided = false)
    {
        _sizeLessOne = Require.AtLeast(size, 1) - 1;
        _lambda = new(Require.AtLeast(lambda, 0));
        Strided = strided;
    }

    /// <summary>Consecutive groups of the given sizes, which must add up to the number of rows.</summary>
    /// <param name="sizes">The rows in each group.</param>
    /// <param name="lambda">λ ≥ 0.</param>
    public GroupNorm(int[] sizes, double lambda = 1)
        : this(1, lambda)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        if (Array.FindIndex(sizes, size => size < 1) is int i and >= 0)
        {
            throw new ArgumentException(
                Require.Text($"sizes[{i}] is {sizes[i]}, but must be at least 1."), nameof(sizes));
        }

        Sizes = [.. sizes];
    }

    /// <summary>The rows in a group; 1 if the groups have sizes of their own.</summary>
    public int Size => _sizeLessOne + 1;

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <summary>Whether a group's rows are spread out, not consecutive.</summary>
    public bool Strided { get; }

    internal int[]? Sizes { get; }

    static Smoother<GroupNorm> IPenaltyKernel<GroupNorm>.CreateSmoother(int rows) => new GroupSmoother();
}
