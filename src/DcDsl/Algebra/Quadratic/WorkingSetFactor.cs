using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// For a definite H and the normals N of a working set, a basis J with JᵀHJ = I and JᵀN = [R; 0], where R is an upper
/// triangle. The columns of J past those of R span the moves that keep the set. Each update is orthogonal.
/// </summary>
internal sealed class WorkingSetFactor(Team team, int unknowns)
{
    private readonly DenseColumns _basis = new(unknowns, unknowns), _triangle = new(unknowns, unknowns);

    /// <summary>The normals in the set.</summary>
    public int Count { get; private set; }

    /// <summary>Starts with no normal, from the Cholesky factor of H.</summary>
    public void Begin(SymmetricMatrix factor)
    {
        Count = 0;
        for (int j = 0; j < unknowns; j++)
        {
            _basis[j].Span.Clear();
            _basis[j][j] = 1;
            factor.FinishSolve(_basis[j]);
        }
    }

    /// <summary>result = Jᵀ·normal.</summary>
    public void Transform(Column normal, Column result)
    {
        result.Span.Clear();
        _basis.AddTranspose(team, normal.Whole, result);
    }

    /// <summary>result = J·coordinates.</summary>
    public void Expand(Column coordinates, Column result) => _basis.Multiply(team, coordinates, result);

    /// <summary>Overwrites b, which has an entry for each normal, with R⁻¹b.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Solve(Column b)
    {
        for (int k = Count - 1; k >= 0; k--)
        {
            Column column = _triangle[k];
            double entry = b[k] /= column[k];
            for (int i = 0; i < k; i++)
            {
                b[i] -= entry * column[i];
            }
        }
    }

    /// <summary>The same with R⁻ᵀb.</summary>
    public void SolveTranspose(Column b)
    {
        for (int k = 0; k < Count; k++)
        {
            b[k] = (b[k] - team.Dot(_triangle[k].Slice(0, k), b)) / _triangle[k][k];
        }
    }

    /// <summary>Adds a normal, by a Householder reflection of the free columns.</summary>
    /// <param name="transformed">Jᵀ times the normal.</param>
    /// <param name="freeLength">The length of its entries past those of R.</param>
    /// <param name="move">J times those entries. It is spoilt.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Add(Column transformed, double freeLength, Column move)
    {
        int k = Count++;
        double pivot = -Math.CopySign(freeLength, transformed[k]), head = transformed[k] - pivot;
        transformed.Slice(0, k).Span.CopyTo(_triangle[k].Span);
        _triangle[k][k] = pivot;
        team.Add(move.Whole, -pivot, _basis[k].Whole, move.Whole);
        double scale = 1 / (pivot * head);
        for (int j = k; j < unknowns; j++)
        {
            Column column = _basis[j].Whole;
            team.Add(column, scale * (j == k ? head : transformed[j]), move.Whole, column);
        }
    }

    /// <summary>Removes a normal. Givens rotations make a triangle of the columns that follow it.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Remove(int place)
    {
        Count--;
        for (int k = place; k < Count; k++)
        {
            _triangle[k].CopyFrom(_triangle[k + 1]);
        }

        for (int k = place; k < Count; k++)
        {
            double length = double.Hypot(_triangle[k][k], _triangle[k][k + 1]);
            (double cosine, double sine) = (_triangle[k][k] / length, _triangle[k][k + 1] / length);
            for (int j = k; j < Count; j++)
            {
                Column column = _triangle[j];
                (column[k], column[k + 1]) =
                    ((cosine * column[k]) + (sine * column[k + 1]), (cosine * column[k + 1]) - (sine * column[k]));
            }

            team.Run(new RotateLoop(_basis[k], _basis[k + 1], cosine, sine), Column.Padded(unknowns));
        }
    }
}
