using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>Extrapolates the next answer of a path from the last two, which saves up to a third of its time.</summary>
internal sealed class PathPredictor(WorkingSet set, CoordinatePenalty penalty, Column x, bool isQuadratic)
{
    // A prediction goes no further than so many of the last step.
    private const double MostReach = 2;

    // The last answer, and how it differs from the one before.
    private readonly Column _last = Column.Allocate(x.Length), _move = Column.Allocate(x.Length);
    private double _lastKink;
    private double _earlierKink;
    private int _answers;
    private bool _isDue;

    public void Restart()
    {
        _last.Span.Clear();
        (_answers, _isDue) = (0, false);
    }

    /// <summary>Takes x as the answer under the present penalty.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Record()
    {
        foreach (int j in set.Span)
        {
            (_move[j], _last[j]) = (x[j] - _last[j], x[j]);
        }

        for (int j = set.Columns.Length; j < x.Length; j++)
        {
            (_move[j], _last[j]) = (x[j] - _last[j], x[j]);
        }

        (_earlierKink, _lastKink, _isDue) = (_lastKink, penalty.Kink, ++_answers > 1);
    }

    /// <summary>Writes a guess by slot, once an answer. Returns the move of an intercept, or null for none.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double? Guess(Column result)
    {
        if (!_isDue)
        {
            return null;
        }

        // A lasso under a squared loss is piecewise linear in λ. Other paths are straighter in log λ.
        double reach = isQuadratic
            ? (penalty.Kink - _lastKink) / (_lastKink - _earlierKink)
            : Math.Log(penalty.Kink / _lastKink) / Math.Log(_lastKink / _earlierKink);
        (reach, _isDue) = (double.IsFinite(reach) ? Math.Clamp(reach, 0, MostReach) : 1, false);
        for (int k = 0; k < set.Count; k++)
        {
            int j = set.Columns[k];
            result[k] = penalty.Stop(j, x[j], x[j] + (reach * _move[j]));
        }

        return x.Length > set.Columns.Length ? reach * _move[x.Length - 1] : 0;
    }
}
