using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>One column of a term's data.</summary>
/// <param name="name">The argument's name, for errors.</param>
/// <param name="values">One number a row.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RowData(string name, double[] values)
{
    internal string Name { get; } = name;

    internal double[] Values { get; } = values ?? throw new ArgumentNullException(name);
}
