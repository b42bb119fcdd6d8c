using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Orleans;

/// <summary>The map of a spread term. It has one unused row, and passes the point and the direction on.</summary>
internal sealed class RemoteMap(RowMap like, Link link) : RowMap
{
    public Link Link => link;

    internal override int? StatedColumns => like.Columns;

    internal override bool HasIntercept => like.HasIntercept;

    internal override bool IsWrittenByFormula => like.IsWrittenByFormula;

    internal override bool IsCurve => like.IsCurve;

    internal override bool HasEntries => true;

    internal override Structure Structure => Structure.Dense;

    internal override int Rows => 1;

    internal override double Size => link.Rows;

    internal override double ProductCost { get; } = link.Shards.Sum(shard => shard.ProductCost);

    internal override double GramCost { get; } = link.Shards.Sum(shard => shard.GramCost);

    /// <summary>For whatever would read the one row.</summary>
    public static NotSupportedException Elsewhere() => new("The rows of a spread term stay with their shards.");

    internal override void Move() => link.Send(Pass.Move, Domain.X.Span);

    internal override void Aim() => link.Send(Pass.Aim, Domain.Direction.Span);

    internal override void Advance(double step) => link.Send(Pass.Advance, [step, .. Domain.X.Span]);

    internal override void AddTranspose(Column y, Column result) => throw Elsewhere();

    internal override void Image(Column direction, Column result) => throw Elsewhere();
}
