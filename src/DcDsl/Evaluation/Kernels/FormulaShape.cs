using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>What the generator proved about a formula z(u).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FormulaShape
{
    /// <summary>z = u.</summary>
    Identity,

    /// <summary>z′ is 1.</summary>
    Shifted,

    /// <summary>z′ does not depend on x.</summary>
    Affine,

    /// <summary>z = |u|² − b.</summary>
    Intensity,

    /// <summary>Anything else.</summary>
    General,

    /// <summary>z = |u| − a, for a complex u.</summary>
    Amplitude,
}
