using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The projection T = I − Σ ucᵀ onto the directions that keep each tie c. Its u is the cheapest move that changes c by
/// 1, so that T·H⁻¹·Tᵀ is the inverse of H on those directions.
/// </summary>
internal sealed class FreeDirections(Team team)
{
    // A product that cancels to this share of its terms is 0.
    private const double LeastShare = 1e-7;

    private readonly List<(Column Tie, Column Move)> _pairs = [];

    public int Count => _pairs.Count;

    /// <summary>
    /// How many ties take away a direction that the rows determine. The others settle one they leave.
    /// </summary>
    public int Lost { get; private set; }

    /// <summary>Adds a tie that is independent of the others.</summary>
    /// <param name="row">Its gradient.</param>
    /// <param name="dependence">A random move that costs nothing, and keeps the ties so far.</param>
    /// <param name="solve">Applies H⁻¹.</param>
    public void Add(double[] row, Column dependence, Action<Column> solve)
    {
        (Column tie, Column move) = (Column.CopyOf(row), Column.Allocate(row.Length));
        team.Multiply(1, tie, dependence, move);
        bool settles = Math.Abs(team.Sum(move)) > LeastShare * TensorPrimitives.SumOfMagnitudes<double>(move.Span);
        ProjectGradient(tie);
        move.CopyFrom(settles ? dependence : tie);
        if (!settles)
        {
            solve(move);
            Project(move);
            Lost++;
        }

        team.Scale(1 / team.Dot(tie, move), move, move);
        _pairs.Add((tie, move));
    }

    /// <summary>Applies T.</summary>
    public void Project(Column step)
    {
        foreach ((Column tie, Column move) in _pairs)
        {
            team.Add(step, -team.Dot(tie, step), move, step);
        }
    }

    /// <summary>Applies Tᵀ, which takes out the pull that the ties bear.</summary>
    public void ProjectGradient(Column gradient)
    {
        foreach ((Column tie, Column move) in _pairs)
        {
            team.Add(gradient, -team.Dot(move, gradient), tie, gradient);
        }
    }
}
