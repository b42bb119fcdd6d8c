using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>The L of a term: what turns x into the entries that its formula reads.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RowMap
{
    private Line? _line;

    private protected RowMap()
    {
    }

    /// <summary>The number of entries of x that it needs, apart from an intercept, if it says.</summary>
    internal virtual int? StatedColumns => null;

    /// <summary>For a map that states no columns, how many more it has than rows.</summary>
    internal virtual int Bandwidth => 0;

    internal virtual bool HasIntercept => false;

    internal virtual bool IsLinear => true;

    /// <summary>Roughly how many pairs of products with L and Lᵀ one LᵀWL costs.</summary>
    internal virtual double GramCost => Columns;

    /// <summary>Roughly the multiplications in one product.</summary>
    internal virtual double ProductCost => Rows * (Bandwidth + 1.0);

    internal abstract int Rows { get; }

    /// <summary>The entries of x that it reads, apart from an intercept.</summary>
    internal int Columns => Line.Features;

    internal Line Line => _line ?? throw new InvalidOperationException("The term belongs to no problem.");

    internal Team Team => Line.Team;

    internal Column Point { get; private protected set; }

    internal Column Direction { get; private protected set; }

    /// <summary>x ↦ Ax, plus the last unknown if there is an intercept.</summary>
    public static RowMap Linear(string name, LinearOperator matrix, bool intercept) =>
        new LinearMap(name, matrix ?? throw new ArgumentNullException(name), intercept);

    /// <summary>x itself.</summary>
    public static RowMap Identity() => new DifferenceMap(0);

    /// <summary>Forward differences.</summary>
    public static RowMap Differences(int order) => order is >= 1 and <= Stencil.HighestOrder
        ? new DifferenceMap(order)
        : throw Require.Range(nameof(order), $"from 1 to {Stencil.HighestOrder}", order);

    /// <summary>Horizontal, then vertical, differences of an image stored row by row.</summary>
    public static RowMap Grid(int width, int height) => new GridMap(width, height);

    /// <summary>A few parameters that every row reads.</summary>
    public static RowMap Curve(int parameters) => new CurveMap(parameters);

    /// <summary>A smooth map written by hand.</summary>
    public static RowMap Custom(string name, SmoothMap map) =>
        new CustomMap(name, map ?? throw new ArgumentNullException(name));

    /// <summary>A copy with memory of its own, which works along the given line.</summary>
    internal RowMap Bound(Line line, int? dataRows)
    {
        var copy = (RowMap)MemberwiseClone();
        (copy._line, copy.Point, copy.Direction) = (line, line.X, line.Direction);
        copy.Allocate(dataRows);
        return copy;
    }

    /// <summary>The map of some of the rows, if it can be had.</summary>
    internal virtual RowMap? Sample(int[] rows) => null;

    /// <summary>Catches up with a new x and a zero direction.</summary>
    internal virtual void Move()
    {
    }

    /// <summary>Catches up with a new direction.</summary>
    internal virtual void Aim()
    {
    }

    /// <summary>Catches up with a step along the direction.</summary>
    internal virtual void Advance(double step)
    {
    }

    /// <summary>Gets ready for loops at a step, and returns the step that they should use.</summary>
    internal virtual double Position(double step) => step;

    /// <summary>result += Lᵀy, at the last position.</summary>
    internal abstract void AddTranspose(Column y, Column result);

    /// <summary>result = L·direction, at the last position.</summary>
    internal abstract void Image(Column direction, Column result);

    /// <summary>
    /// The diagonal of LᵀWL. With no entries at hand it is estimated from products with a few random vectors.
    /// </summary>
    internal virtual void ColumnSquares(Column weights, bool uniform, Column result)
    {
        const int Probes = 8;
        Column probe = Line.RowScratch.Slice(0, Rows), product = Line.Scratch;
        var random = new SplitMix(0, 0);
        result.Span.Clear();
        for (int k = 0; k < Probes; k++)
        {
            for (int i = 0; i < Rows; i++)
            {
                probe[i] = Math.Sqrt(weights[i] * 12 / Probes) * (random.Uniform() - 0.5);
            }

            product.Span.Clear();
            AddTranspose(probe, product);
            for (int j = 0; j < result.Length; j++)
            {
                result[j] += product[j] * product[j];
            }
        }
    }

    /// <summary>gram += LᵀWL, one column at a time.</summary>
    internal virtual void AddGram(Column weights, SymmetricMatrix gram)
    {
        Column image = Line.RowScratch.Slice(0, Rows), column = Line.Scratch;
        for (int j = 0; j < gram.Size; j++)
        {
            column.Span.Clear();
            column[j] = 1;
            Image(column, image);
            Team.Multiply(1, weights, image, image);
            column[j] = 0;
            AddTranspose(image, column);
            for (int k = 0; k <= j; k++)
            {
                gram[j, k] += column[k];
            }
        }
    }

    private protected virtual void Allocate(int? dataRows)
    {
    }
}
