using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Solvers;

/// <summary>Moves X towards the least-squares fit of one term's rows, under given weights.</summary>
internal abstract class LeastSquaresFit
{
    /// <summary>The fit is only a start, and ends once this share is left to gain.</summary>
    public const double Tolerance = 1e-3;

    public static LeastSquaresFit For(Evaluator sum, Term term) =>
        term.IsAffine ? new AffineFit(sum, term) : Simd.Widest<Maker, LeastSquaresFit>(new(sum, term));

    /// <summary>Levenberg–Marquardt on the squares of some rows of a term, whatever its own penalty is.</summary>
    public static LaneMarquardt<TV> Solver<TV>(Term term, FitKernel<TV> kernel, LaneRows<TV> rows)
        where TV : unmanaged, ILanes<TV> => new(new(new LaneTerm<TV>(term, kernel, LaneLosses<TV>.Squares(rows))));

    /// <summary>Takes up to so many steps; on an affine term, one exact one.</summary>
    public abstract void Run(Column weights, int steps, double damping);

    private sealed class Curved<TV>(Evaluator sum, LaneMarquardt<TV> solver) : LeastSquaresFit
        where TV : unmanaged, ILanes<TV>
    {
        public override void Run(Column weights, int steps, double damping)
        {
            solver.Model.Refresh();
            solver.Model.Terms[0].Weigh(weights, 1);
            solver.Reset(Tolerance, steps + 1, damping);
            solver.Start(sum.X);
            do
            {
                solver.Iterate();
            }
            while (!Lane.Has(in solver.Ended, 0));

            solver.Read(0, sum.X.Span);
            sum.MoveIn();
        }
    }

    private readonly struct Maker(Evaluator sum, Term term) : ILaneFunction<LeastSquaresFit>
    {
        public LeastSquaresFit Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            var rows = new LaneRows<TV>(new(), LaneLayout.RowsOfOneFit, term.Rows, term.Width, sum.Unknowns);
            FitKernel<TV> kernel =
                (term.Map is CurveMap ? term.NewFitKernel<TV>() : null) ?? new BorrowedKernel<TV>(sum, term, rows);
            return new Curved<TV>(sum, Solver(term, kernel, rows));
        }
    }
}
