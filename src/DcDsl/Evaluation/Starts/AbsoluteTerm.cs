using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The L1 loss on the residuals of an affine term, written as gain·Lx + offset.</summary>
internal sealed class AbsoluteTerm : Term<L1>
{
    private AbsoluteTerm(TermSetup setup, L1 penalty)
        : base(setup, penalty)
    {
    }

    /// <summary>The convex stand-in for a term whose map keeps its own products, and that has just been read.</summary>
    public static AbsoluteTerm For(Term term)
    {
        double[] gains = term.Sweep.Derivatives.Span.ToArray(), offsets = term.Sweep.Residuals.Span.ToArray();
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] -= gains[i] * term.Map.Point[i];
        }

        double size = OrderStatistics.TypicalSize(term.Sweep.Residuals, term.Settings.RowWeights);
        RowData[] data = [new(nameof(gains), gains), new(nameof(offsets), offsets)];
        var setup = new TermSetup(term.Name, term.Map, FormulaShape.Affine, data);
        var absolute = new AbsoluteTerm(setup, new L1(term.Weight * term.Smoother.Steepness(size > 0 ? size : 1)));
        absolute.Settings.RowWeights = term.Settings.RowWeights;
        absolute.Settings.HasRowWeights = term.Settings.HasRowWeights;
        return absolute;
    }

    internal override double Evaluate(double step) => Inspect(step);

    internal override void RunLinearize()
    {
        Map.Team.Add(Sweep.Point, Sweep.Step, Sweep.Direction, Sweep.Residuals);
        Map.Team.Multiply(1, Sweep.Data(0), Sweep.Residuals, Sweep.Residuals);
        Map.Team.Add(Sweep.Residuals, 1, Sweep.Data(1), Sweep.Residuals);
        Sweep.Derivatives.CopyFrom(Sweep.Data(0));
    }

    internal override void RunJacobianTranspose(Column result) => throw new NotSupportedException();

    internal override void RunProx() => throw new NotSupportedException();
}
