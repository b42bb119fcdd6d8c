using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>Σ w·min(ψ(z), ceiling).</summary>
internal readonly struct ValueLoop<TPenalty>(TPenalty penalty, Column constants, RowState rows, double ceiling) : ILoop
    where TPenalty : struct, ILiftedPenalty<TPenalty>
{
    [MethodImpl(Compile.HotLoop)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        Column residuals = rows.Residuals, weights = rows.Weights, lifted = Constants.Lifted(constants);
        TV sum = default, top = TV.Broadcast(ceiling);
        for (int i = start; i < end; i += TV.Count)
        {
            TV z = residuals.Load<TV>(i);
            sum += weights.Load<TV>(i) * (TV.MinNative(top, TPenalty.ValueLanes(in penalty, lifted, z)) + (z - z));
        }

        return new(TV.Sum(sum));
    }
}

/// <summary>The augmented envelope of a scalar f: its sum, its slopes and, if asked, each row's value.</summary>
internal readonly struct AugmentedLoop<TPenalty>(TPenalty penalty, Column constants, RowState rows, Column values)
    : ILoop
    where TPenalty : struct, IScalarPenalty<TPenalty>
{
    [MethodImpl(Compile.HotLoop)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        Column z = rows.Residuals, y = rows.Multipliers, weights = rows.Weights, slopes = rows.ConvexSlopes;
        Column numbers = constants, each = values;
        TV sum = default;
        for (int i = start; i < end; i += TV.Count)
        {
            TV value = Moreau<TPenalty>.Augmented(in penalty, numbers, z.Load<TV>(i), y.Load<TV>(i), out TV slope);
            sum += weights.Load<TV>(i) * value;
            slopes.Store(i, slope);
            if (!each.IsEmpty)
            {
                each.Store(i, value);
            }
        }

        return new(TV.Sum(sum));
    }
}

/// <summary>The second derivative of the augmented envelope of a scalar f.</summary>
internal readonly struct CurvatureLoop<TPenalty>(TPenalty penalty, Column constants, RowState rows, Column result)
    : ILoop
    where TPenalty : struct, IScalarPenalty<TPenalty>
{
    [MethodImpl(Compile.HotLoop)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        Column z = rows.Residuals, y = rows.Multipliers;
        for (int i = start; i < end; i += TV.Count)
        {
            result.Store(i, Moreau<TPenalty>.Curvature(in penalty, constants, z.Load<TV>(i), y.Load<TV>(i)));
        }

        return default;
    }
}
