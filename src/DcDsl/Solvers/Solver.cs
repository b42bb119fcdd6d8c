namespace DcDsl.Solvers;

/// <summary>A method, with its memory for one problem.</summary>
internal abstract class Solver(Schedule schedule)
{
    public Schedule Schedule => schedule;

    /// <summary>Descends from the point that the problem has moved to, and leaves the answer there.</summary>
    public abstract SolveResult Solve(in Run run);
}
