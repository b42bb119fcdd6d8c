using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Where columns cancel each other, a large x has rounding that a smaller one need not have. That rounding is a norm of
/// x, and this is the ridge Σ wⱼ·xⱼ²/2 that has the same gradient. Added to the surrogate, it picks among points that
/// are otherwise as good the one that doubles hold best.
/// </summary>
internal sealed class RoundingCost(Evaluator sum, SmoothedTerm[] terms)
{
    private readonly Column _weights =
        Column.Allocate(Array.Exists(sum.Terms, term => term.Map.IsOperator) ? sum.Unknowns : 0);

    public bool IsCharged { get; private set; }

    public void Begin() => IsCharged = false;

    /// <summary>Fits the ridge to terms that have been measured.</summary>
    public void Charge()
    {
        IsCharged = true;
        sum.Team.Clear(_weights);
        foreach (SmoothedTerm smoothed in terms)
        {
            if (smoothed.CanCancel && smoothed.Magnitude > 0)
            {
                double squares = smoothed.TotalWeight * smoothed.Magnitude * smoothed.Magnitude;
                sum.Team.Add(_weights, smoothed.ValueOf(smoothed.Noise) / squares, smoothed.Squares, _weights);
            }
        }
    }

    /// <summary>
    /// The rounding at the measured point: the part that the ridge stands for, and the rest. There is a rest where x
    /// has shrunk since the ridge was fitted, and then it may shrink further.
    /// </summary>
    public (double Charged, double Uncharged) Split()
    {
        if (!IsCharged)
        {
            return default;
        }

        double charged = sum.Team.Dot(_weights, sum.X, sum.X), rest = -charged;
        foreach (SmoothedTerm smoothed in terms)
        {
            rest += smoothed.CanCancel ? smoothed.ValueOf(smoothed.Noise) : 0;
        }

        return (charged, Math.Max(rest, 0));
    }

    /// <summary>The ridge at a step along the direction.</summary>
    public double Value(double step)
    {
        if (!IsCharged)
        {
            return 0;
        }

        sum.Team.Add(sum.X, step, sum.Direction, sum.Scratch);
        return sum.Team.Dot(_weights, sum.Scratch, sum.Scratch) / 2;
    }

    /// <summary>Adds its gradient at a step along any direction.</summary>
    public void AddGradient(double step, Column direction, Column result)
    {
        AddProduct(1, sum.X, result);
        AddProduct(step, direction, result);
    }

    /// <summary>Adds a multiple of its Hessian times v.</summary>
    public void AddProduct(double scale, Column v, Column result)
    {
        for (int j = 0; IsCharged && j < _weights.Length; j++)
        {
            result[j] += scale * _weights[j] * v[j];
        }
    }

    /// <summary>Adds its Hessian, which is diagonal.</summary>
    public void AddDiagonal(Column result)
    {
        if (IsCharged)
        {
            sum.Team.Add(result, 1, _weights, result);
        }
    }
}
