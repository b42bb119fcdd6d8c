using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The rows of one loss under coordinate steps: their curvatures h, and v = Aδ for the move so far.</summary>
internal sealed class LossBlock(TermStage stage)
{
    private readonly Column _weights = Column.Allocate(stage.Term.Rows);
    private readonly Column _image = Column.Allocate(stage.Term.Rows);
    private readonly Column _guess = Column.Allocate(stage.Term.Rows);
    private Matrix? _matrix;

    /// <summary>Σ h.</summary>
    public double Mass { get; private set; }

    /// <summary>Whether every h is the same.</summary>
    public bool IsUniform { get; private set; }

    private Matrix Matrix => _matrix ?? throw new InvalidOperationException("No matrix.");

    private Team Team => stage.Term.Map.Team;

    public void Restart() => (_matrix, _weights[0]) = (stage.Term.Map.Matrix, double.NaN);

    /// <summary>Starts a move with the stage's metric as h. Returns whether that has changed.</summary>
    public bool Begin()
    {
        Team.Clear(_image);
        if (stage.Metric.Span.SequenceEqual(_weights.Span))
        {
            return false;
        }

        _weights.CopyFrom(stage.Metric);
        (Mass, IsUniform) = (Team.Sum(_weights), !_weights.Span.ContainsAnyExcept(_weights[0]));
        return true;
    }

    /// <summary>The h-weighted mean of a column, or 0 if it is not centred, and its squares about that.</summary>
    public (double Mean, double Squares) Moments(int column, bool centres) => centres && Mass > 0
        ? Matrix.Centred(column, _weights, Mass)
        : (0, IsUniform ? _weights[0] * Matrix.Squares(column) : Matrix.Squares(column, _weights, Mass, 0));

    /// <summary>What the move so far has added to the slope of a column.</summary>
    [MethodImpl(Compile.Inline)]
    public double Slope(int column) =>
        IsUniform ? _weights[0] * Matrix.Dot(column, _image) : Matrix.Dot(column, _weights, _image);

    [MethodImpl(Compile.Inline)]
    public void Move(int column, double move) => Matrix.AddColumn(column, move, _image);

    public void BeginGuess() => Team.Clear(_guess);

    /// <summary>Adds to a further move that is only being tried.</summary>
    public void Guess(int column, double move) => Matrix.AddColumn(column, move, _guess);

    /// <summary>What that move would add to Σ h·v²/2.</summary>
    public double GuessedRise() => Team.Dot(_weights, _guess, _image) + (Team.Dot(_weights, _guess, _guess) / 2);

    public void TakeGuess() => Team.Add(_image, 1, _guess, _image);
}
