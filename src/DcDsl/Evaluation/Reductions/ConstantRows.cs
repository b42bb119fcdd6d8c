using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The rows that no unknown moves, such as a row of zeros, or a curve through the origin at 0. Their value is a
/// constant, which would loosen a relative tolerance and take the digits of every other row.
/// </summary>
internal sealed class ConstantRows(Evaluator sum, Term[] terms)
{
    /// <summary>A constant of up to this many times the rest of the objective does no harm.</summary>
    public const double MostRatio = 10;

    // Of each term: whether it has such rows, whether the user has set weights, and the weights of those rows alone.
    private readonly bool[] _isFound = new bool[terms.Length], _hadWeights = new bool[terms.Length];
    private readonly Column[] _weights = Array.ConvertAll(terms, term => Column.Allocate(term.Rows));
    private readonly Column _probe = Column.Allocate(sum.Unknowns);
    private double _value;

    /// <summary>Null if no term can have such rows.</summary>
    public static ConstantRows? For(Evaluator sum) =>
        Array.FindAll(sum.Terms, Applies) is [_, ..] terms ? new(sum, terms) : null;

    /// <summary>Finds them, in terms that have been observed at X.</summary>
    public void Find()
    {
        _value = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            (Term term, _isFound[k]) = (terms[k], false);
            Column motion = MayHave(term) ? Motion(term) : default;
            if (!motion.Span.Contains(0))
            {
                continue;
            }

            Column residuals = term.Smoother.ByRow(term.State).Residuals;
            for (int i = 0; i < motion.Length; i++)
            {
                double value = motion[i] == 0 ? term.Weight * term.Smoother.OfRows.RowValue(residuals[i]) : 0;
                _weights[k][i] = value == 0 ? 0 : term.Settings.RowWeights[i];
                (_value, _isFound[k]) = (_value + (_weights[k][i] * value), _isFound[k] || _weights[k][i] > 0);
            }
        }
    }

    /// <summary>Whether they dwarf the rest of an objective.</summary>
    public bool Outweigh(double objective) => Math.Abs(_value) > MostRatio * Math.Abs(objective - _value);

    /// <summary>Whether they are constant at the observed point too, which rows of a curve need not be.</summary>
    public bool AreStillConstant()
    {
        bool areConstant = true;
        for (int k = 0; k < terms.Length; k++)
        {
            Column motion = _isFound[k] ? Motion(terms[k]) : default;
            for (int i = 0; i < motion.Length; i++)
            {
                areConstant &= motion[i] == 0 || _weights[k][i] == 0;
            }
        }

        return areConstant;
    }

    /// <summary>Gives them the weight 0 or, after that, their own again.</summary>
    public void LeaveOut(bool isOut)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            if (_isFound[k] && terms[k].Settings is var settings)
            {
                for (int first = 0, rows = terms[k].Rows; first < terms[k].Length; first += rows)
                {
                    Column weights = settings.RowWeights.Slice(first, rows);
                    sum.Team.Add(weights, isOut ? -1 : 1, _weights[k], weights);
                }

                (_hadWeights[k], settings.HasRowWeights) = (settings.HasRowWeights, isOut || _hadWeights[k]);
            }
        }
    }

    // A sum's scale leaves out its constant, a ranked row takes part in the ranking, and a plain stencil has no zeros.
    private static bool Applies(Term term) =>
        term.Smoother is { IsConstraint: false, IsLinear: false, CouplesRows: false }
        && (term.Map.Structure > Structure.Grid || term.Settings.Shape > FormulaShape.Shifted);

    /// <summary>Whether some row has a product or a first derivative of 0, which is quick to tell.</summary>
    private static bool MayHave(Term term)
    {
        Column entries = term.Map.IsOperator ? term.Map.Point : term.Map.Written(0);
        return entries.IsEmpty || entries.Span.Contains(0) || term.Sweep.Derivatives.Span.Contains(0);
    }

    /// <summary>How far each row moves along a direction in which nothing cancels.</summary>
    private Column Motion(Term term)
    {
        var random = new SplitMix(0, 0);
        for (int j = 0; j < _probe.Length; j++)
        {
            _probe[j] = 1 + random.Uniform();
        }

        Column motion = NewtonModel.Motion(term, _probe);
        for (int rows = term.Rows, at = motion.Length - 1; at >= rows; at--)
        {
            motion[at - rows] = Math.Abs(motion[at - rows]) + Math.Abs(motion[at]);
        }

        return motion.Slice(0, term.Rows);
    }
}
