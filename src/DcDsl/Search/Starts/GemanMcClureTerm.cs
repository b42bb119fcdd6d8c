using DcDsl.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>The formula of a block term, under a Geman–McClure loss that stands in for its own loss.</summary>
internal sealed class GemanMcClureTerm : Term<GemanMcClure>
{
    // The knee of a loss is looked for between 2 to these powers, to within a hundredth.
    private const double LeastPower = -200, MostPower = 200;
    private const int Halvings = 15;

    // A loss has turned flat once twice the residual has under this many times the value. Rounding stays clear of it.
    private const double FlatGrowth = 1.99;

    private readonly Term _source;
    private Term? _formula;

    private GemanMcClureTerm(Term source, GemanMcClure penalty)
        : base(new TermSetup(source.Name, source.Map, source.Settings.Shape), penalty) => _source = source;

    /// <summary>The stand-in with the same knee and the same value there.</summary>
    public static GemanMcClureTerm For(Term term)
    {
        (double low, double high) = (LeastPower, MostPower);
        for (int k = 0; k < Halvings; k++)
        {
            double middle = (low + high) / 2, size = Math.Pow(2, middle);
            (low, high) = Value(2 * size) < FlatGrowth * Value(size) ? (low, middle) : (middle, high);
        }

        // A capped square turns flat, in that sense, at its cap over √2.
        double knee = Math.Pow(2, high + 0.5);
        var standIn = new GemanMcClureTerm(term, new(knee, 2 * Value(knee) / (knee * knee)));
        (standIn.Settings.RowWeights, standIn.Settings.HasRowWeights, standIn.Settings.Weight) =
            (term.Settings.RowWeights, term.Settings.HasRowWeights, term.Weight);
        return standIn;

        double Value(double size) => term.Smoother.OfRows.RowValue(size);
    }

    internal override double Evaluate(double step) => Inspect(step);

    private Term Formula => _formula = _formula?.Map == Map ? _formula : _source.CopyOnto(Map);

    internal override void RunLinearize()
    {
        Formula.RunLinearize();
        Running.Residuals.CopyFrom(Formula.Sweep.Residuals);
    }

    internal override void RunValues()
    {
        Formula.RunValues();
        Running.Residuals.CopyFrom(Formula.Sweep.Residuals);
    }

    internal override void RunJacobianTranspose(Column result) => throw new NotSupportedException();

    internal override void RunProx() => throw new NotSupportedException();
}
