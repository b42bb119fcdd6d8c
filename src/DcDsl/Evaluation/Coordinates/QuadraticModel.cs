using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>
/// Minimises a quadratic model of the losses plus the penalty over some columns, by cyclic coordinate descent with
/// Anderson extrapolation. An intercept follows each move, as if the columns were centred.
/// </summary>
internal sealed class QuadraticModel(Domain domain, TermStage[] losses, CoordinatePenalty penalty)
{
    private const int MostSweeps = 300;

    // Even curvatures are those of a squared loss, whose model is exact and so worth this many times the work.
    private const int Looks = 2;

    private readonly LossBlock[] _blocks = Array.ConvertAll(losses, loss => new LossBlock(loss));
    private readonly Extrapolation _history = new(domain.Features);

    // By column: the centred mean and curvature, and the version of the row curvatures that they were worked out for.
    private readonly Column _means = Column.Allocate(domain.Features);
    private readonly Column _curvatures = Column.Allocate(domain.Features);
    private readonly int[] _versions = new int[domain.Features];

    // By place in the working set.
    private readonly Column _slopes = Column.Allocate(domain.Features);
    private readonly Column _values = Column.Allocate(domain.Features);
    private readonly Column _guess = Column.Allocate(domain.Features);

    // The curvature-weighted mean of the rows' move so far.
    private double _level;
    private double _mass;
    private bool _uniform;
    private int _version;

    /// <summary>How many columns have been visited in this solve.</summary>
    public long Visits { get; private set; }

    public void Restart()
    {
        Visits = 0;
        Array.ForEach(_blocks, static block => block.Restart());
    }

    /// <summary>
    /// Moves x. It sweeps until Σ H·δ² is down to <paramref name="final"/>, and returns true; or down to
    /// <paramref name="rough"/>, once it has done as much work as a look at every column takes.
    /// </summary>
    public bool Minimise(
        Column gradient, ReadOnlySpan<int> columns, double rough, double final, CancellationToken cancellation)
    {
        Begin(gradient, columns);
        long fewestVisits = (_uniform ? Looks : 1L) * domain.Features;
        double change = double.PositiveInfinity;
        for (int sweep = 1; sweep <= MostSweeps && !cancellation.IsCancellationRequested; sweep++)
        {
            change = Sweep(columns);
            if (change <= final || (change <= rough && (long)sweep * columns.Length >= fewestVisits))
            {
                break;
            }

            if (sweep < MostSweeps && _history.Add(_values, columns.Length, _guess))
            {
                TryGuess(columns);
            }
        }

        for (int k = 0; k < columns.Length; k++)
        {
            domain.X[columns[k]] = _values[k];
        }

        if (domain.HasIntercept && _mass > 0)
        {
            domain.X[domain.Features] -= (gradient[domain.Features] / _mass) + _level;
        }

        return change <= final;
    }

    private void Begin(Column gradient, ReadOnlySpan<int> columns)
    {
        (_mass, _uniform) = (0, true);
        foreach (LossBlock block in _blocks)
        {
            _version += block.Begin() ? 1 : 0;
            (_mass, _uniform) = (_mass + block.Mass, _uniform && block.IsUniform);
        }

        double pull = domain.HasIntercept ? gradient[domain.Features] : 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            if (_versions[j] != _version)
            {
                _versions[j] = _version;
                (_means[j], _curvatures[j]) = Moments(j);
            }

            _values[k] = domain.X[j];
            _slopes[k] = _curvatures[j] > 0 ? gradient[j] - (_means[j] * pull) : 0;
        }

        _level = 0;
        _history.Restart();
    }

    /// <summary>Pools the means and the centred squares of the blocks.</summary>
    private (double Mean, double Squares) Moments(int column)
    {
        (double mean, double squares, double mass) = (0, 0, 0);
        foreach (LossBlock block in _blocks)
        {
            (double own, double ownSquares) = block.Moments(column, domain.HasIntercept);
            double share = block.Mass > 0 ? block.Mass / (mass + block.Mass) : 0, apart = own - mean;
            squares += ownSquares + (mass * share * apart * apart);
            (mean, mass) = (mean + (share * apart), mass + block.Mass);
        }

        return (mean, Matrix.BeyondRounding(squares, mean, mass));
    }

    [MethodImpl(Compile.HotLoop)]
    private double Sweep(ReadOnlySpan<int> columns)
    {
        double change = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            double curvature = _curvatures[j], slope = _slopes[k];
            if (curvature > 0)
            {
                foreach (LossBlock block in _blocks)
                {
                    slope += block.Slope(j);
                }

                slope -= _means[j] * _mass * _level;
            }

            double value = penalty.Minimise(j, _values[k], slope, ref curvature), move = value - _values[k];
            if (move != 0)
            {
                foreach (LossBlock block in _blocks)
                {
                    block.Move(j, move);
                }

                _values[k] = value;
                _level += move * _means[j];
                change += curvature * move * move;
            }
        }

        Visits += columns.Length;
        return change;
    }

    /// <summary>Moves to the extrapolated point if the model is lower there.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void TryGuess(ReadOnlySpan<int> columns)
    {
        Array.ForEach(_blocks, static block => block.BeginGuess());
        double rise = 0, level = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            _guess[k] = _guess[k] * _values[k] > 0 ? _guess[k] : 0;
            _guess[k] = domain.Bounds?.Clamp(j, _guess[k]) ?? _guess[k];
            double move = _guess[k] - _values[k];
            if (move != 0)
            {
                foreach (LossBlock block in _blocks)
                {
                    block.Guess(j, move);
                }

                level += move * _means[j];
                rise += (move * _slopes[k]) + (penalty.Value(j, _guess[k]) - penalty.Value(j, _values[k]));
            }
        }

        rise -= _mass * level * (_level + (level / 2));
        foreach (LossBlock block in _blocks)
        {
            rise += block.GuessedRise();
        }

        if (rise < 0)
        {
            Array.ForEach(_blocks, static block => block.TakeGuess());
            _level += level;
            _guess.Span[..columns.Length].CopyTo(_values.Span);
        }
    }
}
