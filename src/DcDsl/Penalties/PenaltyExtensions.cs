using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>Any penalty on numbers of your own, outside a problem. These allocate.</summary>
public static class PenaltyExtensions
{
    /// <summary>The penalty of z. That of a constraint is infinite where z misses it by more than rounding.</summary>
    public static double ValueOf<TPenalty>(this TPenalty penalty, params double[] z)
        where TPenalty : struct, IPenalty<TPenalty> =>
        Run(penalty, z, null, static (smoother, rows) =>
            smoother.Violation(rows) > Simd.SumRounding * TensorPrimitives.SumOfMagnitudes<double>(rows.Residuals.Span)
                ? double.PositiveInfinity
                : smoother.Value(rows));

    /// <summary>The p that minimises penalty(p) + ‖z − p‖²/(2μ), for a smoothing 0 &lt; μ &lt; 1/η.</summary>
    public static double[] ProxOf<TPenalty>(this TPenalty penalty, double[] z, double smoothing)
        where TPenalty : struct, IPenalty<TPenalty> =>
        Run(penalty, z, smoothing, static (smoother, rows) =>
        {
            smoother.Prox(rows);
            return rows.Residuals.Span.ToArray();
        });

    /// <summary>The prox of one number, for the penalties that have no such method of their own.</summary>
    public static double Prox<TPenalty>(this TPenalty penalty, double z, double smoothing)
        where TPenalty : struct, IPenalty<TPenalty> => penalty.ProxOf([z], smoothing)[0];

    /// <summary>The penalty of one number, for the penalties that have no such method of their own.</summary>
    public static double Value<TPenalty>(this TPenalty penalty, double z)
        where TPenalty : struct, IPenalty<TPenalty> => penalty.ValueOf(z);

    private static TResult Run<TPenalty, TResult>(
        TPenalty penalty, double[] z, double? smoothing, Func<Smoother, RowState, TResult> operation)
        where TPenalty : struct, IPenalty<TPenalty>
    {
        ArgumentNullException.ThrowIfNull(z);
        Require.Vector(z, Math.Max(z.Length, 1));
        Smoother<TPenalty> smoother = TPenalty.CreateSmoother(z.Length);
        smoother.Check(in penalty, z.Length);
        smoother.Use(in penalty);
        double mu = smoothing ?? smoother.SafeSmoothing;
        Require.Smoothing(mu, smoother.WeakConvexity);
        smoother.Prepare(mu);
        var rows = new RowState(z.Length, smoother, new Team(), residuals: Column.CopyOf(z));
        TResult result = operation(smoother, rows);
        GC.KeepAlive(rows);
        GC.KeepAlive(smoother);
        return result;
    }
}
