using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// A penalty with a scalar prox. A sweep runs its lifted code, with the constants hoisted for each slot.
/// </summary>
internal sealed class ScalarPenalty<TPenalty>(Term term, WorkingSet set, Smoother<TPenalty> smoother)
    : CoordinatePenalty(term, set)
    where TPenalty : struct, IScalarPenalty<TPenalty>
{
    private readonly Column _constants = Column.Reserve(checked(term.Rows * TPenalty.ConstantCount));

    public override double Value(int column, double x) => Weights[column] * smoother.Penalty.Value(x);

    [MethodImpl(Compile.HotLoop)]
    public override void Prepare(double objective)
    {
        base.Prepare(objective);
        for (int k = 0; k < Set.Count; k++)
        {
            double smoothing = Math.Max(Smoothings[k], Smoother.SmallestSmoothing);
            TPenalty.Hoist(in smoother.Penalty, smoothing, ConstantsOf(_constants, k));
        }
    }

    public override double Sweep(Response response) => Sweep(new Prox(smoother.Penalty, _constants), response);

    protected override double ConvexValue(double x) => smoother.Penalty.Value(x);

    protected override double ConvexProx(double x, double smoothing) => smoother.Penalty.Prox(x, smoothing);

    [MethodImpl(Compile.Inline)]
    private static Column ConstantsOf(Column constants, int slot) =>
        constants.Slice(slot * TPenalty.ConstantCount, TPenalty.ConstantCount);

    private readonly struct Prox(TPenalty penalty, Column constants) : ISweepProx
    {
        [MethodImpl(Compile.Inline)]
        public double Step(int slot, double x, double slope, double inverse) => Lanes64.Sum(TPenalty.ProxLanes(
            in penalty, ConstantsOf(constants, slot), new Lanes64(double.MultiplyAddEstimate(-slope, inverse, x))));
    }
}
