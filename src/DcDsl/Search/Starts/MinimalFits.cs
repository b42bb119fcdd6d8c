using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Fits of a curve through a few random rows each, one to a lane.</summary>
internal abstract class MinimalFits
{
    /// <summary>The rows of one fit.</summary>
    public abstract int Size { get; }

    public abstract int Lanes { get; }

    /// <summary>The fewest rows that determine as many unknowns as any number does, at a guess.</summary>
    public static MinimalFits Smallest(Term term, Column guess)
    {
        int free = guess.Length - (term.Map.Domain.Spheres?.Stretches.Length ?? 0);
        MinimalFits fits = Of(Team.Count(free, term.Width));
        for (int rank = fits.Rank(guess); rank < free && fits.Size < term.Rows;)
        {
            MinimalFits larger = Of(fits.Size + 1);
            (int before, rank) = (rank, larger.Rank(guess));
            if (rank <= before)
            {
                break;
            }

            fits = larger;
        }

        return fits;

        MinimalFits Of(int size) => Simd.Widest<Maker, MinimalFits>(new(term, size));
    }

    /// <summary>Catches up with the term, and frees every lane.</summary>
    public abstract void Reset();

    /// <summary>Gives a lane new rows and a start.</summary>
    public abstract void Begin(int lane, Column start, ref SplitMix random);

    /// <summary>Takes one step in every lane.</summary>
    public abstract void Step();

    /// <summary>
    /// Writes a lane's point if its fit has ended, or has come down to a sum of squares that is enough.
    /// </summary>
    public abstract bool TryRead(int lane, double enough, Column point);

    private protected abstract int Rank(Column guess);

    private readonly struct Maker(Term term, int size) : ILaneFunction<MinimalFits>
    {
        public MinimalFits Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            var rows = new LaneRows<TV>(new(), LaneLayout.OneFitEach, size, term.Width, term.Map.Domain.Unknowns);
            FitKernel<TV> kernel =
                term.NewFitKernel<TV>() ?? throw new InvalidOperationException("There is no kernel.");
            return new InLanes<TV>(term, LeastSquaresFit.Solver(term, kernel, rows), size);
        }
    }

    private sealed class InLanes<TV>(Term term, LaneMarquardt<TV> solver, int size) : MinimalFits
        where TV : unmanaged, ILanes<TV>
    {
        // So few rows mostly have an exact fit, which Gauss–Newton steps reach fastest. A slow one is seldom good.
        private const double FirstDamping = 1e-9;
        private const int MostPasses = 11;

        // The subsets whose largest rank stands for that of all.
        private const int Trials = 8;

        private readonly int[] _rows = new int[size];

        public override int Size => size;

        public override int Lanes => TV.Count;

        public override void Reset()
        {
            solver.Model.Terms[0].Loss.Refresh();
            solver.Reset(LeastSquaresFit.Tolerance, MostPasses, FirstDamping);
        }

        public override void Begin(int lane, Column start, ref SplitMix random)
        {
            RowSample.DrawFew(_rows, term, ref random);
            for (int k = 0; k < size; k++)
            {
                solver.Model.Terms[0].CopyRow(lane, k, term.Settings, _rows[k], 1);
            }

            solver.Start<double>(lane, start.Span);
        }

        public override void Step() => solver.Iterate();

        public override bool TryRead(int lane, double enough, Column point)
        {
            bool hasEnded =
                Lane.Has(in solver.Ended, lane) || 2 * Lane.Get(in solver.Model.State.Objective, lane) <= enough;
            if (hasEnded)
            {
                solver.Read(lane, point.Span);
            }

            return hasEnded;
        }

        private protected override int Rank(Column guess)
        {
            (var random, int rank) = (new SplitMix(0, 0), 0);
            Reset();
            for (int trial = 0; trial < Trials; trial++)
            {
                Begin(0, guess, ref random);
                Step();
                rank = Math.Max(rank, (int)Lane.Get(solver.Rank(), 0));
            }

            return rank;
        }
    }
}
