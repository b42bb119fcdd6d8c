using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Second-order sufficiency on a curved map: the full Hessian is positive, and its Newton step short.
/// </summary>
internal sealed class SecondOrderTest(Surrogate surrogate)
{
    // The Gauss–Newton matrix may be singular here. With this share of its diagonal it still preconditions.
    private const double Damping = 1e-10;

    // Products are costly, and a Hessian that is far from that matrix in more directions is given up on.
    private const int MostMisses = 64;

    // The products are finite differences, which have about this many digits.
    private const double Accuracy = 1e-6;

    // An unknown that has come to 0 is taken to have this share of the largest size that it has had.
    private const double ExtentShare = 1e-4;

    private readonly Evaluator _sum = surrogate.Sum;
    private readonly Column _work = Column.Allocate(surrogate.Sum.Unknowns);
    private readonly Column _extent = Column.Allocate(surrogate.Sum.Unknowns);

    /// <summary>Starts a solve at the current point.</summary>
    public void Begin()
    {
        _sum.Team.Clear(_extent);
        Follow();
    }

    /// <summary>Notes a point that the solve has passed.</summary>
    public void Follow()
    {
        for (int j = 0; j < _extent.Length; j++)
        {
            _extent[j] = Math.Max(_extent[j], Math.Abs(_sum.X[j]));
        }
    }

    /// <summary>
    /// How far the minimum of the full quadratic model is, on the scale of a tolerance; null if none is found. A point
    /// that runs away has little left to gain, but its step stays as large as x.
    /// </summary>
    /// <param name="model">Is left with the weights of that model, and the step as its correction.</param>
    /// <param name="gradient">The gradient at the inspected point.</param>
    public double? Distance(NewtonModel model, Column gradient)
    {
        Column step = model.Correction;
        if (model.FullHessian is not { } hessian)
        {
            return null;
        }

        model.Hold(gradient);
        model.WeighExactly(irlsFloor: 1);
        model.Assemble();
        model.WriteDiagonal(_work);
        hessian.EstimateDiagonal();
        model.Factor(Damping, _work, hessian.Diagonal);
        model.WeighExactly(irlsFloor: 0);
        model.Undamp();
        var random = new SplitMix(0, 0);
        for (int j = 0; j < step.Length; j++)
        {
            step[j] = (Size(j, 1) is > 0 and var size ? size : 1) * random.Normal();
        }

        // With no gradient, conjugate gradients would try no direction at all.
        model.Mask(step);
        hessian.Apply(step, _work);
        bool rises = _sum.Team.Dot(step, _work) > 0;
        _sum.Team.Scale(-1, gradient, step);
        if (!rises || !model.Solve(hessian, step, Accuracy, Math.Min(_sum.Unknowns, MostMisses)))
        {
            return null;
        }

        // Either little is left to gain, and by a short step; or the step is so short that the gain does not matter.
        double gain = Math.Abs(_sum.Team.Dot(gradient, step)) / surrogate.ObjectiveScale;
        double length = Length(step, ExtentShare);
        return double.MinNumber(Math.Max(gain, length * length), Length(step, Simd.Epsilon)) + Unseen(gradient);
    }

    /// <summary>What is left to gain on unknowns whose squared derivatives underflow, which no step moves.</summary>
    private double Unseen(Column gradient)
    {
        (double gain, Column free) = (0, surrogate.Scales.Projected(gradient));
        for (int j = 0; j < free.Length; j++)
        {
            gain += surrogate.Scales.HasEffect(j) ? 0 : Math.Abs(free[j] * _sum.X[j]);
        }

        return gain > 0 ? gain / surrogate.ObjectiveScale : 0;
    }

    private double Size(int unknown, double share) => Math.Abs(_sum.X[unknown]) + (share * _extent[unknown]);

    /// <summary>The largest relative change that a step makes to an unknown.</summary>
    private double Length(Column step, double share)
    {
        double length = 0;
        for (int j = 0; j < step.Length; j++)
        {
            length = Math.Max(length, step[j] == 0 ? 0 : Math.Abs(step[j]) / Size(j, share));
        }

        return length;
    }
}
