using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

/// <summary>A term's penalty with its weights and multipliers, as the generated loops inline it.</summary>
/// <typeparam name="TPenalty">The penalty.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct PenaltyRows<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    private readonly ref readonly TPenalty _penalty;
    private readonly Column _constants;
    private readonly Column _rowWeights;
    private readonly Column _multipliers;
    private readonly double _weight;

    [MethodImpl(Compile.Inline)]
    internal PenaltyRows(Smoother<TPenalty> smoother, double weight, Column rowWeights, Column multipliers)
    {
        _penalty = ref smoother.Penalty;
        _constants = smoother.Numbers;
        _weight = weight;
        _rowWeights = rowWeights;
        _multipliers = multipliers;
    }

    /// <summary>The published surrogate of the rows from i on, before the term's own weight.</summary>
    [MethodImpl(Compile.Inline)]
    public TV Envelope<TV>(int i, TV z)
        where TV : unmanaged, ILanes<TV>
    {
        TV value = TPenalty.Envelope(in _penalty, _constants, z, out _);
        return _rowWeights.IsEmpty ? value : value * _rowWeights.Load<TV>(i);
    }

    /// <summary>The surrogate in use, before the term's own weight, and its fully weighted slope.</summary>
    [MethodImpl(Compile.Inline)]
    public TV Envelope<TV>(int i, TV z, out TV slope)
        where TV : unmanaged, ILanes<TV>
    {
        TV value = TPenalty.IsSmooth || _multipliers.IsEmpty
            ? TPenalty.Envelope(in _penalty, _constants, z, out slope)
            : TPenalty.Augmented(in _penalty, _constants, z, _multipliers.Load<TV>(i), out slope);
        slope *= TV.Broadcast(_weight);
        if (_rowWeights.IsEmpty)
        {
            return value;
        }

        slope *= _rowWeights.Load<TV>(i);
        return value * _rowWeights.Load<TV>(i);
    }

    /// <summary>The prox.</summary>
    [MethodImpl(Compile.Inline)]
    public TV Prox<TV>(TV z)
        where TV : unmanaged, ILanes<TV> => TPenalty.Prox(in _penalty, _constants, z);
}
