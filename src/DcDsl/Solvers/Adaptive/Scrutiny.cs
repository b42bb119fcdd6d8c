namespace DcDsl.Solvers;

/// <summary>
/// A second look at a point whose criticality passes. The measure allows for rounding, and under a small μ that
/// allowance can hide a real pull along a direction in which no kink holds x.
/// </summary>
internal sealed class Scrutiny(Descent descent, StepPlan plan)
{
    private const int MostIdleStages = 10;

    private readonly Criticality _criticality = descent.Criticality;
    private double _valueWhenSoftened;

    public void Begin() => _valueWhenSoftened = double.PositiveInfinity;

    /// <summary>Whether the point is the answer, or what would tell.</summary>
    /// <param name="stepper">What took the last steps.</param>
    /// <param name="tolerance">The criticality that was asked for.</param>
    /// <param name="improved">Whether the last stage lowered the objective by more than rounding.</param>
    /// <param name="idle">How many stages before it gained nothing.</param>
    public Verdict Judge(Stepper stepper, double tolerance, bool improved, int idle)
    {
        bool isAffine = descent.Sum.IsAffine, isDoubtful = isAffine && _criticality.MayHidePull();
        if (isDoubtful && plan.Last is not null && stepper != plan.Last)
        {
            return Verdict.AskNewton;
        }

        if (isDoubtful && MaySoften(tolerance))
        {
            return Verdict.Soften;
        }

        if (stepper != plan.Last)
        {
            return Verdict.Accept;
        }

        // Newton steps free a row from its kink only over several steps, whose first gains are tiny.
        bool isGaining = improved || descent.Promise > descent.Noise + (1e-5 * tolerance * _criticality.Work);
        return _criticality.IsClosing(tolerance) || (isAffine && isGaining && idle < MostIdleStages)
            ? Verdict.GoOn
            : Verdict.Accept;
    }

    /// <summary>What to do at a point that fails the test. Rounding under a small μ may be what holds it up.</summary>
    public Verdict Retry(double tolerance, int idle) =>
        idle >= MostIdleStages && descent.Sum.IsAffine && MaySoften(tolerance) ? Verdict.Soften : Verdict.GoOn;

    /// <summary>A larger μ is tried for as long as the last try led somewhere.</summary>
    private bool MaySoften(double tolerance)
    {
        bool isSharp = false;
        foreach (TermStage stage in _criticality.Stages)
        {
            isSharp |= stage.IsSharp;
        }

        double margin = (10 * tolerance * _criticality.Work) + descent.Noise;
        bool softens = isSharp && descent.Value < _valueWhenSoftened - margin;
        _valueWhenSoftened = softens ? descent.Value : _valueWhenSoftened;
        return softens;
    }
}

/// <summary>What to do after a stage.</summary>
internal enum Verdict
{
    GoOn,
    Accept,

    /// <summary>Go on with Newton steps.</summary>
    AskNewton,

    /// <summary>Go on with a larger μ.</summary>
    Soften,
}
