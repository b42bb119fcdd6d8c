using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>The constraint that the formula of a term of counts is not below the count.</summary>
internal sealed class MeanConstraint : Term<AtLeast>
{
    private readonly Term _source;
    private Term? _formula;

    private MeanConstraint(Term source)
        : base(new TermSetup(source.Name, source.Map, FormulaShape.General), new(0)) => _source = source;

    private Term Formula => _formula = _formula?.Map == Map ? _formula : _source.CopyOnto(Map);

    /// <summary>It has row weights of its own, which choose the rows.</summary>
    public static Term For(Term term)
    {
        TermSettings misses = term.Settings.InForm(CountForm.Miss);
        return new MeanConstraint(term.Copy(misses)).Copy(misses);
    }

    internal override double Evaluate(double step) => Inspect(step);

    internal override void RunLinearize()
    {
        Formula.Sweep.Step = Running.Step;
        Formula.RunLinearize();
        Running.Residuals.CopyFrom(Formula.Sweep.Residuals);
        Running.Derivatives.CopyFrom(Formula.Sweep.Derivatives);
    }

    internal override void RunValues()
    {
        Formula.Sweep.Step = Running.Step;
        Formula.RunValues();
        Running.Residuals.CopyFrom(Formula.Sweep.Residuals);
    }

    internal override void RunJacobianTranspose(Column result) => throw new NotSupportedException();

    internal override void RunProx() => throw new NotSupportedException();
}
