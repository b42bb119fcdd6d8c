using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Minimises a quadratic model of the loss plus the penalty over some columns, by cyclic coordinate descent with
/// Anderson extrapolation. An intercept follows each move, as if the columns were centred.
/// </summary>
internal sealed class QuadraticModel(Term loss, CoordinatePenalty penalty)
{
    private const int MostSweeps = 300;

    // Even curvatures are those of a squared loss, whose model is exact and so worth this many times the work.
    private const int Looks = 2;

    private readonly Domain _domain = loss.Map.Domain;
    private readonly Extrapolation _history = new(loss.Map.Columns);

    // By column: the centred mean and curvature, and the version of the row curvatures that they were worked out for.
    private readonly Column _means = Column.Allocate(loss.Map.Columns);
    private readonly Column _curvatures = Column.Allocate(loss.Map.Columns);
    private readonly int[] _versions = new int[loss.Map.Columns];

    // By place in the working set.
    private readonly Column _slopes = Column.Allocate(loss.Map.Columns);
    private readonly Column _values = Column.Allocate(loss.Map.Columns);
    private readonly Column _guess = Column.Allocate(loss.Map.Columns);

    // By row: the curvatures h, and v = Aδ for the move so far, whose h-weighted mean is _level.
    private readonly Column _weights = Column.Allocate(loss.Rows);
    private readonly Column _guessImage = Column.Allocate(loss.Rows);
    private readonly Column _image = Column.Allocate(loss.Rows);
    private double _level;
    private double _mass;
    private bool _uniform;
    private int _version;

    /// <summary>How many columns have been visited in this solve.</summary>
    public long Visits { get; private set; }

    private Matrix Matrix => loss.Map.Matrix ?? throw new InvalidOperationException("No matrix.");

    public void Restart()
    {
        Visits = 0;
        _weights[0] = double.NaN;
    }

    /// <summary>
    /// Moves x. It sweeps until Σ H·δ² is down to <paramref name="final"/>, and returns true; or down to
    /// <paramref name="rough"/>, once it has done as much work as a look at every column takes.
    /// </summary>
    public bool Minimise(
        Column weights, Column gradient, ReadOnlySpan<int> columns, double rough, double final,
        CancellationToken cancellation)
    {
        Matrix matrix = Matrix;
        Begin(matrix, weights, gradient, columns);
        long fewestVisits = (_uniform ? Looks : 1L) * matrix.Columns;
        double change = double.PositiveInfinity;
        for (int sweep = 1; sweep <= MostSweeps && !cancellation.IsCancellationRequested; sweep++)
        {
            change = Sweep(matrix, columns);
            if (change <= final || (change <= rough && (long)sweep * columns.Length >= fewestVisits))
            {
                break;
            }

            if (sweep < MostSweeps && _history.Add(_values, columns.Length, _guess))
            {
                TryGuess(matrix, columns);
            }
        }

        for (int k = 0; k < columns.Length; k++)
        {
            _domain.X[columns[k]] = _values[k];
        }

        if (_domain.HasIntercept && _mass > 0)
        {
            _domain.X[matrix.Columns] -= (gradient[matrix.Columns] / _mass) + _level;
        }

        return change <= final;
    }

    private void Begin(Matrix matrix, Column weights, Column gradient, ReadOnlySpan<int> columns)
    {
        if (!weights.Span.SequenceEqual(_weights.Span))
        {
            _weights.CopyFrom(weights);
            (_mass, _uniform) = (_domain.Team.Sum(weights), !weights.Span.ContainsAnyExcept(weights[0]));
            _version++;
        }

        double pull = _domain.HasIntercept ? gradient[matrix.Columns] : 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            if (_versions[j] != _version)
            {
                _versions[j] = _version;
                (_means[j], _curvatures[j]) = _domain.HasIntercept && _mass > 0
                    ? matrix.Centred(j, _weights, _mass)
                    : (0, _uniform ? _weights[0] * matrix.Squares(j) : matrix.Squares(j, _weights, _mass, 0));
            }

            _values[k] = _domain.X[j];
            _slopes[k] = _curvatures[j] > 0 ? gradient[j] - (_means[j] * pull) : 0;
        }

        _domain.Team.Clear(_image);
        _level = 0;
        _history.Restart();
    }

    [MethodImpl(Compile.HotLoop)]
    private double Sweep(Matrix matrix, ReadOnlySpan<int> columns)
    {
        double change = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            double curvature = _curvatures[j], slope = _slopes[k];
            if (curvature > 0)
            {
                slope += _uniform ? _weights[0] * matrix.Dot(j, _image) : matrix.Dot(j, _weights, _image);
                slope -= _means[j] * _mass * _level;
            }

            double value = penalty.Minimise(j, _values[k], slope, ref curvature), move = value - _values[k];
            if (move != 0)
            {
                matrix.AddColumn(j, move, _image);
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
    private void TryGuess(Matrix matrix, ReadOnlySpan<int> columns)
    {
        _domain.Team.Clear(_guessImage);
        double rise = 0, level = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            _guess[k] = _guess[k] * _values[k] > 0 ? _guess[k] : 0;
            _guess[k] = _domain.Bounds?.Clamp(j, _guess[k]) ?? _guess[k];
            double move = _guess[k] - _values[k];
            if (move != 0)
            {
                matrix.AddColumn(j, move, _guessImage);
                level += move * _means[j];
                rise += (move * _slopes[k]) + (penalty.Value(j, _guess[k]) - penalty.Value(j, _values[k]));
            }
        }

        rise += _domain.Team.Dot(_weights, _guessImage, _image) - (_mass * level * _level);
        rise += (_domain.Team.Dot(_weights, _guessImage, _guessImage) - (_mass * level * level)) / 2;
        if (rise < 0)
        {
            _domain.Team.Add(_image, 1, _guessImage, _image);
            _level += level;
            _guess.Span[..columns.Length].CopyTo(_values.Span);
        }
    }
}
