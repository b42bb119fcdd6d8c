using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Anderson extrapolation: the mix of a few iterates whose mixed steps are shortest. A sparse path takes up to five
/// times as long without it.
/// </summary>
internal sealed class Extrapolation(int capacity)
{
    private const int Depth = 5;

    // Steps that converge are nearly parallel. This share of the diagonal keeps their Gram matrix definite.
    private const double Ridge = 1e-13;

    // The steps between the iterates, and the latest iterate.
    private readonly Column[] _steps = [.. Enumerable.Range(0, Depth).Select(_ => Column.Allocate(capacity))];
    private readonly Column _latest = Column.Allocate(capacity);
    private readonly SymmetricMatrix _gram = new(Depth);
    private readonly Column _shares = Column.Allocate(Depth);
    private readonly Team _team = new();
    private int _count;

    public void Restart() => _count = -1;

    /// <summary>Takes an iterate. Now and then it writes a guess at the limit, and returns true.</summary>
    public bool Add(Column values, int length, Column guess)
    {
        Column iterate = values.Slice(0, length), latest = _latest.Slice(0, length);
        if (_count >= 0)
        {
            _team.Add(iterate, -1, latest, _steps[_count]);
        }

        latest.CopyFrom(iterate);
        if (++_count < Depth)
        {
            return false;
        }

        Restart();
        for (int a = 0; a < Depth; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                _gram[a, b] = _team.Dot(_steps[a].Slice(0, length), _steps[b]);
            }

            _shares[a] = Ridge * _gram[a, a];
        }

        _gram.Factor(_shares);
        _shares.Span.Fill(1);
        _gram.Solve(_shares);
        double total = _team.Sum(_shares), earlier = 0;
        iterate.Span.CopyTo(guess.Span);
        for (int a = 1; a < Depth; a++)
        {
            earlier += _shares[a - 1] / total;
            _team.Add(guess, -earlier, _steps[a].Slice(0, length), guess);
        }

        return double.IsFinite(earlier);
    }
}
