namespace DcDsl.Models;

/// <summary>What a trend is known to do. A direction and a bend can be combined.</summary>
[Flags]
public enum TrendShape
{
    /// <summary>Anything.</summary>
    None = 0,

    /// <summary>It never falls.</summary>
    Rising = 1,

    /// <summary>It never rises.</summary>
    Falling = 2,

    /// <summary>Its slope never falls.</summary>
    Convex = 4,

    /// <summary>Its slope never rises.</summary>
    Concave = 8,
}
