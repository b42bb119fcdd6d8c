using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>What the loops of a term of counts give, from the mean m and the count y in its last column.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum CountForm
{
    /// <summary>The term has no counts.</summary>
    None,

    /// <summary>
    /// The signed root of the deviance; at a count of 0, √(2·(m + 1)), with a steep cost for m &lt; 0.
    /// </summary>
    Deviance,

    /// <summary>The same without that cost.</summary>
    UnguardedDeviance,

    /// <summary>m − y.</summary>
    Miss,
}
