using System.ComponentModel;
using DcDsl.Evaluation;

namespace DcDsl;

// The numbers behind the properties that [Scalar] parameters get. Each term that reads one keeps a copy.
public abstract partial class Problem
{
    /// <summary>For generated code: the value of a scalar.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected double ReadScalar(string name)
    {
        foreach (Term term in Evaluator.Terms)
        {
            foreach ((string own, double value) in term.Settings.Scalars)
            {
                if (own == name)
                {
                    return value;
                }
            }
        }

        throw new ArgumentException($"No term has a scalar named {name}.", nameof(name));
    }

    /// <summary>For generated code: sets a scalar in every term that has it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void ReplaceScalar(string name, double value)
    {
        using Evaluator.Lease lease = Evaluator.Enter();
        foreach (Term term in Evaluator.Terms)
        {
            term.Settings.SetScalar(name, value);
        }
    }
}
