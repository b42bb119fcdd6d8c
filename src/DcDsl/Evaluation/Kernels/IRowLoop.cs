using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>A generated loop over rows, written once for every SIMD width.</summary>
/// <typeparam name="TPenalty">The term's penalty.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRowLoop<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    /// <summary>Runs over some rows and returns their sum.</summary>
    static abstract double Run<TV>(Sweep<TPenalty> sweep, RowRange range)
        where TV : unmanaged, ILanes<TV>;
}
