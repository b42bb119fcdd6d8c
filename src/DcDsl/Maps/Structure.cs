namespace DcDsl.Maps;

/// <summary>The pattern of a map's entries, which decides how its systems are solved.</summary>
internal enum Structure
{
    /// <summary>Row i reads unknown i alone.</summary>
    Diagonal,

    /// <summary>Each row has the same few entries, one place further on.</summary>
    Banded,

    /// <summary>Each row reads neighbouring pixels, which share their units.</summary>
    Grid,

    Sparse,

    Dense,

    /// <summary>Only products with it can be had.</summary>
    Products,

    /// <summary>Each row reads a few blocks of unknowns. Its products can be had, as above.</summary>
    Blocks,
}
