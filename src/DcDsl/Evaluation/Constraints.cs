using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The terms that are constraints, and the multipliers that the last solve left them.</summary>
internal sealed class Constraints
{
    public Constraints(Term[] terms)
    {
        Terms = Array.FindAll(terms, term => term.Smoother.IsConstraint);
        Multipliers = Column.Allocate(Terms.Sum(term => term.Length));
        AreCurved = Array.Exists(Terms, term => !term.IsAffine);
    }

    public Term[] Terms { get; }

    /// <summary>Those of all the rows, term after term.</summary>
    public Column Multipliers { get; }

    public bool AreCurved { get; }

    /// <summary>Whether any has a weight above 0.</summary>
    public bool AreInForce => Array.Exists(Terms, static term => term.Weight > 0);

    /// <summary>The most by which X misses one.</summary>
    public double Violation()
    {
        double worst = 0;
        foreach (Term term in Terms)
        {
            if (term.Weight > 0)
            {
                term.Observe(0);
                worst = Math.Max(worst, term.Smoother.Violation(term.State));
            }
        }

        return worst;
    }

    /// <summary>Takes the slopes of the inspected point, with every weight that the rows have.</summary>
    public void KeepMultipliers()
    {
        foreach (Term term in Terms)
        {
            Column own = MultipliersOf(term);
            term.Map.Team.Multiply(term.Weight, term.Settings.RowWeights, term.State.Slopes, own);
            term.Map.Team.Multiply(1, term.State.Scales, own, own);
        }
    }

    public Column MultipliersOf(Term constraint)
    {
        int first = 0;
        for (int k = 0; Terms[k] != constraint; k++)
        {
            first += Terms[k].Length;
        }

        return Multipliers.Slice(first, constraint.Length);
    }
}
