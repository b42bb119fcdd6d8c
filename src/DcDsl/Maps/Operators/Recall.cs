using DcDsl.CompilerServices;

namespace DcDsl.Maps;

/// <summary>The matrix and the vector of the last product, which need not be worked out twice in a row.</summary>
internal sealed class Recall(int length)
{
    private readonly Column _vector = Column.Allocate(length);
    private long _edition;

    /// <summary>Whether these are the same as last time. It remembers them.</summary>
    public bool Repeats(Matrix matrix, Column vector)
    {
        if (_edition == matrix.Edition && _vector.Matches(vector.Span))
        {
            return true;
        }

        _edition = matrix.Edition;
        _vector.CopyFrom(vector);
        return false;
    }

    public void Forget() => _edition = 0;
}
