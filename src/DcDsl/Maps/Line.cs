namespace DcDsl.Maps;

/// <summary>The point and the direction that all terms of a problem share.</summary>
internal sealed class Line(int features, bool intercept)
{
    public Team Team { get; } = new();

    /// <summary>The unknowns apart from the intercept.</summary>
    public int Features => features;

    public bool HasIntercept => intercept;

    public int Unknowns => X.Length;

    public Column X { get; } = Column.Allocate(features + (intercept ? 1 : 0));

    public Column Direction { get; } = Column.Allocate(features + (intercept ? 1 : 0));

    /// <summary>One entry an unknown, for a map to use within one call.</summary>
    public Column Scratch { get; } = Column.Allocate(features + (intercept ? 1 : 0));

    /// <summary>The same for the rows of the longest term.</summary>
    public Column RowScratch { get; set; }
}
