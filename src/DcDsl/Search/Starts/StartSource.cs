using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>Makes the starts of a search. Each depends on the seed and its number alone.</summary>
internal abstract class StartSource
{
    /// <summary>How many starts are solved from, unless the user says.</summary>
    public abstract int DefaultCount { get; }

    /// <summary>How many starts must reach the best objective for the search to end early.</summary>
    public virtual int Repeats => 4;

    /// <summary>Whether the starts are fits already, so that a solve should not leave them for a worse point.</summary>
    public virtual bool AreFits => false;

    /// <summary>Whether starts after the first are solved only far enough to tell if they are better.</summary>
    public virtual bool AreCostly => false;

    /// <summary>Looks at the data, with the problem at the guess. Returns how many starts it can make.</summary>
    public abstract int Prepare(Column guess, in Run run, int count);

    /// <summary>An easier problem that has just been prepared, whose answer will be one of the starts.</summary>
    public virtual Evaluator? Relaxation => null;

    /// <summary>The most iterations that its next solve is worth.</summary>
    public virtual int RelaxedIterations => int.MaxValue;

    /// <summary>Learns that it has been solved. Returns true if it has changed it, for another solve.</summary>
    public virtual bool Continue() => false;

    /// <summary>Writes a start into the X of the problem or of a twin. Threads call this at once.</summary>
    public abstract void Write(int index, int seed, Evaluator sum);

    /// <summary>
    /// Writes a further start that may tie with the best so far, and is nearer the guess. Returns whether it has one.
    /// </summary>
    public virtual bool WriteNearer(Standings standings, Evaluator sum) => false;

    /// <summary>The source that suits a problem whose main term is the given one.</summary>
    public static StartSource For(Evaluator sum, int main)
    {
        Term term = sum.Terms[main];
        return SpectralStarts.Suits(term)
            ? new SpectralStarts(term, main)
            : ConsensusStarts.Suits(term) ? new ConsensusStarts(sum, main)
            : SubsetStarts.Suits(term) ? new SubsetStarts(sum, main)
            : GraduatedStarts.Suits(sum) ? new GraduatedStarts(sum)
            : new RandomStarts(sum, main);
    }
}
