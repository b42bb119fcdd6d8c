using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>The Cholesky factor of a block matrix, with the patches of one analysis.</summary>
internal sealed class BlockFactor
{
    private readonly BlockMatrix _matrix;
    private readonly BlockAnalysis _analysis;
    private readonly FrontTree _tree;
    private readonly FrontalTriangle _triangle;
    private readonly FrontalCholesky _fronts;
    private readonly Column _memory, _work;
    private readonly int[] _sizes;

    // For each column, its unknown, and which field of its block that is.
    private readonly IndexList _unknowns, _fields;
    private LostPivots _pivots;

    /// <param name="matrix">The matrix.</param>
    /// <param name="analysis">Its fronts.</param>
    /// <param name="sizes">How many unknowns of each block have a column.</param>
    public BlockFactor(BlockMatrix matrix, BlockAnalysis analysis, int[] sizes)
    {
        (_matrix, _analysis, _tree, _sizes) = (matrix, analysis, analysis.Tree, sizes);
        (_memory, _work, _triangle) = (Column.Allocate(_tree.Memory), Column.Allocate(_tree.Columns), new(_tree));
        (_fronts, _pivots) = (new(_tree, _triangle, _memory), new(_tree, _triangle));
        (_unknowns, _fields) = (new(_tree.Columns), new(_tree.Columns));
    }

    /// <summary>Factors the matrix plus a diagonal.</summary>
    /// <param name="diagonal">D.</param>
    /// <param name="own">The matrix's own diagonal.</param>
    /// <param name="absent">The unknowns that have no column.</param>
    /// <param name="lost">Receives those whose pivots are only rounding.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Factor(Column diagonal, Column own, ReadOnlySpan<bool> absent, Span<bool> lost)
    {
        Number(diagonal, own, absent);
        _pivots.Begin();
        Front[] fronts = _tree.Fronts;
        for (int index = 0; index < fronts.Length; index++)
        {
            ref Front front = ref fronts[index];
            if (front.FirstBelow == index)
            {
                front.Clear(_memory);
            }

            AddDiagonal(front);
            AddPatches(front);
            _fronts.TryEliminate(front, ref _pivots);
        }

        lost.Clear();
        for (int column = 0; column < _tree.Columns; column++)
        {
            lost[_unknowns[column]] = _pivots.IsLost[column];
        }
    }

    /// <summary>Overwrites b with H⁻¹b. An unknown that was left out gets 0.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Solve(Column b)
    {
        (Column work, IndexList unknowns) = (_work, _unknowns);
        for (int column = 0; column < work.Length; column++)
        {
            work[column] = b[unknowns[column]];
        }

        _triangle.Solve(work);
        b.Span.Clear();
        for (int column = 0; column < work.Length; column++)
        {
            b[unknowns[column]] = work[column];
        }
    }

    /// <summary>Its <see cref="SelectedInverse"/>, by unknowns. One that has no column gets 0.</summary>
    public Func<int, int, double> Invert()
    {
        SelectedInverse inverse = new(_tree, _triangle);
        int[] columns = [.. _matrix.Pattern.Owners.Select(_ => -1)];
        for (int column = 0; column < _tree.Columns; column++)
        {
            columns[_unknowns[column]] = column;
        }

        return (j, k) => columns[j] < 0 || columns[k] < 0 ? 0 : inverse.Entry(columns[j], columns[k]);
    }

    [MethodImpl(Compile.HotLoop)]
    private void Number(Column diagonal, Column own, ReadOnlySpan<bool> absent)
    {
        (int[] starts, int[] firsts) = (_matrix.Pattern.Starts, _analysis.Firsts);
        for (int block = 0; block < firsts.Length; block++)
        {
            for (int j = starts[block], column = firsts[block]; j < starts[block + 1]; j++)
            {
                if (!absent[j])
                {
                    (_unknowns[column], _fields[column]) = (j, j - starts[block]);
                    (_pivots.Added[column], _pivots.Own[column]) = (diagonal[j], own[j]);
                    column++;
                }
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AddDiagonal(in Front front)
    {
        BlockPattern pattern = _matrix.Pattern;
        int first = _tree.Pattern[front.PatternAt], stride = front.Stride;
        for (int place = 0, size; place < front.Pivots; place += size)
        {
            int block = pattern.Owners[_unknowns[first + place]];
            IndexList fields = _fields.From(first + place);
            size = _sizes[block];
            for (int i = 0; i < size; i++)
            {
                Column source = _matrix.Values.Slice(pattern.OnDiagonal(block, fields[i], 0), 0);
                Column target = _memory.Slice(front.MemoryAt + ((place + i) * stride) + place, 0);
                for (int j = i; j < size; j++)
                {
                    target[j] += source[fields[j]];
                }
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AddPatches(in Front front)
    {
        for (int sorted = front.FirstRow, stride = front.Stride; sorted < front.EndRow; sorted++)
        {
            ref Patch patch = ref _analysis.Patches[_tree.Rows[sorted]];
            int width = _matrix.Pattern.Size(patch.Column), upper = _tree.Slots[2 * sorted];
            (int rows, int columns) = (_sizes[patch.Row], _sizes[patch.Column]);
            IndexList down = _fields.From(_analysis.Firsts[patch.Row]);
            IndexList across = _fields.From(_analysis.Firsts[patch.Column]);
            Column target = _memory.Slice(front.MemoryAt + (upper * stride) + _tree.Slots[(2 * sorted) + 1], 0);
            Column source = _matrix.Values.Slice(patch.At, 0);
            if (_tree.Sources[2 * sorted] % 2 == 0)
            {
                Add(target, stride, source, (down, rows, width), (across, columns, 1));
            }
            else
            {
                Add(target, stride, source, (across, columns, 1), (down, rows, width));
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Add(
        Column target,
        int stride,
        Column source,
        (IndexList Fields, int Count, int Step) rows,
        (IndexList Fields, int Count, int Step) columns)
    {
        for (int i = 0; i < rows.Count; i++, target = target.Slice(stride, 0))
        {
            Column line = source.Slice(rows.Fields[i] * rows.Step, 0);
            for (int j = 0; j < columns.Count; j++)
            {
                target[j] += line[columns.Fields[j] * columns.Step];
            }
        }
    }
}
