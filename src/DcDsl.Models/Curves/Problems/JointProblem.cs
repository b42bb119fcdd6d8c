using DcDsl.CompilerServices;

namespace DcDsl.Curves;

/// <summary>A curve on groups of rows, as a problem of blocks, so that its cost is linear in the groups.</summary>
internal sealed class JointProblem : TapeProblem
{
    public JointProblem(Curve curve, Observations data, Loss loss, Sharing sharing, int[] groups)
        : base(
            [
                new BlockType("shared", 1, typeof(SharedBlock), sharing.Shared.Length),
                new BlockType("groups", sharing.Groups, typeof(GroupBlock), sharing.Own.Length),
            ],
            TermOf(curve, data, loss, sharing, groups))
    {
        Weigh(data);
        Parameter[] parameters = curve.Statement.Parameters;
        SetBounds(sharing.Spread((j, _) => parameters[j].Lower), sharing.Spread((j, _) => parameters[j].Upper));
    }

    private static Term TermOf(Curve curve, Observations data, Loss loss, Sharing sharing, int[] groups)
    {
        Residuals residuals = new(
            curve.Statement,
            [.. sharing.Shared.Concat(sharing.Own).Select(j => curve.Statement.Parameters[j].Leaf)],
            firstOfRow: sharing.Shared.Length);
        BlockIndex[] indices = [new("shared", new int[data.Rows], 0), new("groups", groups, 1)];
        RowMap map = DenseBlocks.Map(indices, [sharing.Shared.Length, sharing.Own.Length]);
        return TermOf(curve, loss, map, residuals, DataOf(data.Columns, data.Y, data.Sigma));
    }

    private struct SharedBlock;

    private struct GroupBlock;
}
