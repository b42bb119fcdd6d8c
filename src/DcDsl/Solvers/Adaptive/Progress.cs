using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>How the outer iterations get on by their own measures: when to test a point, and when to give up.</summary>
internal struct Progress()
{
    // Multipliers can move for many outer iterations before x does.
    private const int MostIdleIterations = 25;

    // One gains if it cuts the criticality to this share, or the objective by this share of the tolerance.
    private const double CriticalityFall = 0.95;
    private const double ObjectiveFall = 1e-3;

    // An objective that falls to this share while x grows is running away, as when separable classes are pushed apart.
    // It is stopped well before its slopes underflow, after which it would look flat.
    private const double RunawayFall = 1e-60;

    // After a refusal the aim falls by what the termination test found missing, within these bounds.
    private const double LeastTightening = 0.7;
    private const double MostTightening = 0.01;

    private double _lowest = double.PositiveInfinity;
    private double _strictness = 1;
    private (double Scale, double Squares)? _first;
    private double _primalResidual;
    private bool _isExact;
    private int _idle;

    /// <summary>The relative size of the gradient.</summary>
    public double Stationarity { get; private set; }

    public readonly double Criticality => Math.Max(Stationarity, _primalResidual);

    public bool IsStalled { get; private set; }

    /// <summary>What the steps work towards: the tolerance, and less once a point has been refused.</summary>
    public readonly double Aim(Tolerances tolerances) => _strictness * tolerances.Gap;

    /// <summary>Takes in a point that has been measured, and by how much it lowered the best objective.</summary>
    public void Add(Descent descent, double gain, Tolerances tolerances)
    {
        (Surrogate surrogate, Column x) = (descent.Surrogate, descent.Sum.X);
        Stationarity = surrogate.Scales.Stationarity(descent.Gradient);
        _primalResidual = surrogate.PrimalResidual();
        double scale = surrogate.ObjectiveScale;
        bool hasGained = Criticality < CriticalityFall * _lowest
            || gain > descent.Noise + (ObjectiveFall * tolerances.Gap * scale);
        (_idle, _lowest, _isExact) = (hasGained ? 0 : _idle + 1, Math.Min(_lowest, Criticality), surrogate.IsExact);
        (double firstScale, double squares) = _first ??= (scale, descent.Sum.Team.Dot(x, x));
        bool isVanishing = scale > 0 && scale < RunawayFall * firstScale && !_isExact;
        IsStalled = _idle >= MostIdleIterations || (isVanishing && descent.Sum.Team.Dot(x, x) > squares);
    }

    /// <summary>Whether the point is worth testing. A gradient that will not fall may be only rounding.</summary>
    public readonly bool IsReady(Tolerances tolerances, bool isSpent) =>
        _isExact || (_primalResidual <= Aim(tolerances) && (Stationarity <= Aim(tolerances) || isSpent || _idle > 0));

    /// <summary>Aims lower, after the termination test has found this criticality.</summary>
    public void Refuse(double criticality, Tolerances tolerances)
    {
        double share = tolerances.Gap / criticality;
        _strictness *= share > MostTightening ? Math.Min(share, LeastTightening) : MostTightening;
    }
}
