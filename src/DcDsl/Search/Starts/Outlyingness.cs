using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// With many columns hardly any random subset of the rows is clean, but rows of high leverage can be seen. These are
/// measures of it, on columns that are centred and scaled robustly.
/// </summary>
internal sealed class Outlyingness(Team team, int rows, int columns)
{
    // A component that is worth finding stands well out, and the power method soon has it.
    private const int PowerSteps = 8;

    private readonly Column _column = Column.Allocate(rows), _next = Column.Allocate(rows);
    private readonly double[] _centres = new double[columns], _spreads = new double[columns];

    /// <summary>Writes each row's squared distance from the centre.</summary>
    public void WriteDistances(Matrix matrix, Column weights, Column result)
    {
        team.Clear(result);
        for (int j = 0; j < columns; j++)
        {
            matrix.CopyColumn(j, _column.Span);
            _centres[j] = OrderStatistics.Select(_column.Span, rows / 2);
            Read(matrix, j, scale: 1);
            _spreads[j] = OrderStatistics.TypicalSize(_column, weights);
            team.Scale(Scale(j), _column, _column);
            team.Multiply(1, _column, _column, _column);
            team.Add(result, 1, _column, result);
        }
    }

    /// <summary>Writes each row's first principal component, along which a group that is off centre lies.</summary>
    public void WriteComponents(Matrix matrix, Column weights, Column result)
    {
        WriteDistances(matrix, weights, result);
        for (int k = 0; k < PowerSteps; k++)
        {
            team.Shift(-team.Dot(weights, result) / team.Sum(weights), result);
            team.Multiply(1 / Math.Sqrt(team.Dot(weights, result, result)), weights, result, _next);
            team.Clear(result);
            for (int j = 0; j < columns; j++)
            {
                Read(matrix, j, Scale(j));
                team.Add(result, team.Dot(_column, _next), _column, result);
            }
        }
    }

    private double Scale(int column) => _spreads[column] > 0 ? 1 / _spreads[column] : 0;

    private void Read(Matrix matrix, int column, double scale)
    {
        matrix.CopyColumn(column, _column.Span);
        team.Shift(-_centres[column], _column);
        team.Scale(scale, _column, _column);
    }
}
