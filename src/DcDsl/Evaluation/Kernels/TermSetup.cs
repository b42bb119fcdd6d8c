using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>What a generated constructor says about one term.</summary>
/// <param name="name">The term's name.</param>
/// <param name="map">Its map.</param>
/// <param name="shape">The shape of its formula.</param>
/// <param name="data">Its row data.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TermSetup(string name, RowMap map, FormulaShape shape, params RowData[] data)
{
    /// <summary>The numbers that all its rows share, each with the name that sets it.</summary>
    public (string Name, double Value)[] Scalars { get; init; } = [];

    /// <summary>Whether its last column holds counts, and its loops give each <see cref="CountForm"/>.</summary>
    public bool HasCounts { get; init; }

    internal string Name { get; } = name;

    internal RowMap Map { get; } = map;

    internal FormulaShape Shape { get; } = shape;

    internal RowData[] Data { get; } = data;
}
