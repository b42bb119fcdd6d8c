using DcDsl.CompilerServices;

namespace DcDsl;

// The formula of a term, under another penalty.
public abstract partial class Term
{
    /// <summary>A twin that works its formula out on the map of another term.</summary>
    internal Term CopyOnto(RowMap map)
    {
        Term copy = Copy();
        copy.Map = map;
        copy._sweep = copy.CreateSweep();
        return copy;
    }
}
