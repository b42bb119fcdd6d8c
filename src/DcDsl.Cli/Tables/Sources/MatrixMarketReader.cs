using System.Globalization;
using DcDsl.Cli.Files;
using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>
/// Reads a real MatrixMarket file: a list of entries, of which those at one place add up, or an array by columns.
/// </summary>
internal sealed class MatrixMarketReader
{
    private readonly string name;
    private readonly BlankSeparatedReader line;
    private readonly bool isList;
    private readonly bool hasValues;

    /// <summary>What an entry is multiplied by to give its mirror image; 0 if it has none.</summary>
    private readonly int mirror;

    private MatrixMarketReader(string name, BlankSeparatedReader line)
    {
        (this.name, this.line) = (name, line);
        line.MoveNext();
        string[] banner =
            [.. Enumerable.Range(1, Math.Max(0, line.Count - 1)).Select(i => line.Text(i).ToLowerInvariant())];
        if (banner is not
            [
                "matrix", ("coordinate" or "array") and var layout,
                ("real" or "double" or "integer" or "unsigned-integer" or "pattern") and var field,
                ("general" or "symmetric" or "hermitian" or "skew-symmetric") and var symmetry,
            ]
            || (layout, field) is ("array", "pattern"))
        {
            throw Fault(
                $"the file holds {SafeText.Quote(string.Join(' ', banner))}, but must hold a matrix of real numbers, " +
                "such as 'matrix coordinate real general'");
        }

        (isList, hasValues) = (layout == "coordinate", field != "pattern");
        mirror = symmetry switch { "general" => 0, "skew-symmetric" => -1, _ => 1 };
    }

    public static ArrayTable Read(InputFile file, ReadOptions options)
    {
        using var source = new TextSource(file.Name, file.Stream, options.Encoding);
        using var line = new BlankSeparatedReader(file.Name, source, firstLine: 1);
        return new MatrixMarketReader(file.Name, line).ReadBody();
    }

    private ArrayTable ReadBody()
    {
        Next(isList ? 3 : 2, "its size");
        (int rows, int columns) = (Whole(0, 1, Limits.Cells, "rows"), Whole(1, 1, Limits.Columns, "columns"));
        if (mirror != 0 && rows != columns)
        {
            throw Fault($"a symmetric matrix must be square, but this is {rows} × {columns}");
        }

        ArrayTable table = isList
            ? ReadList(rows, columns, Whole(2, 0, Limits.Cells / (mirror == 0 ? 1 : 2), "entries"))
            : ReadArray(rows, columns);
        return Advance() ? throw Fault("there are more entries than the file's size says") : table;
    }

    private SparseTable ReadList(int rows, int columns, int count)
    {
        (BlockList<int> rowOf, BlockList<int> columnOf, BlockList<double> values) = (new(), new(), new());
        (bool isAbove, bool isBelow) = (false, false);
        for (int entry = 0; entry < count; entry++)
        {
            Next(hasValues ? 3 : 2, "all its entries");
            (int row, int column) = (Whole(0, 1, rows, "row") - 1, Whole(1, 1, columns, "column") - 1);
            double value = hasValues ? Value(2) : 1;
            (isAbove, isBelow) = (isAbove || row < column, isBelow || row > column);
            Add(row, column, value);
            if (mirror != 0 && row != column)
            {
                Add(column, row, mirror * value);
            }

            if (mirror != 0 && isAbove && isBelow)
            {
                throw Fault("a symmetric matrix lists one triangle, but this has entries in both");
            }
        }

        try
        {
            return new(name, SparseMatrix.FromTriplets(rows, columns, rowOf.Take(), columnOf.Take(), values.Take()));
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"{name}: {Tool.Reason(refusal)}");
        }

        void Add(int row, int column, double value)
        {
            rowOf.Add(row);
            columnOf.Add(column);
            values.Add(value);
        }
    }

    private ArrayTable ReadArray(int rows, int columns)
    {
        if ((long)rows * columns > Limits.Cells)
        {
            throw Fault($"{rows:N0} × {columns:N0} is past the limit of {Limits.Cells:N0} cells");
        }

        // A symmetric column starts on the diagonal, and a skew one below it.
        var read = new BlockList<double>();
        int[] starts = new int[columns];
        for (int column = 0; column < columns; column++)
        {
            int first = mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
            starts[column] = read.Count - first;
            for (int row = first; row < rows; row++)
            {
                Next(1, "all its entries");
                read.Add(NumberSyntax.IsMissing(line[0]) ? double.NaN : Value(0));
            }
        }

        (double[] values, int sign) = (read.Take(), mirror);
        return new ArrayTable(name, rows, columns, (row, column) =>
            sign == 0 || row > column || (row == column && sign > 0) ? values[starts[column] + row]
            : row == column ? 0 : sign * values[starts[row] + column]);
    }

    private bool Advance()
    {
        while (line.MoveNext())
        {
            if (!line.IsBlank && !line[0].StartsWith('%'))
            {
                return true;
            }
        }

        return false;
    }

    private void Next(int count, string awaited)
    {
        if (!Advance())
        {
            throw new InputException($"{name} is cut short: it ends before {awaited}.");
        }

        if (line.Count != count)
        {
            throw Fault($"the line has {Words.Count(line.Count, "number")}, but must have {count}");
        }
    }

    private int Whole(int cell, int least, int most, string what) =>
        int.TryParse(line[cell], NumberStyles.None, CultureInfo.InvariantCulture, out int value)
        && value >= least && value <= most
            ? value
            : throw Fault(
                $"the {what} must be from {least} to a limit of {most:N0}, not {SafeText.Quote(line.Text(cell))}");

    private double Value(int cell) =>
        (NumberSyntax.TryParsePlain(line[cell], out double value)
            || (NumberSyntax.TryParse(line[cell], '.', out value, out bool isGrouped) && !isGrouped))
        && double.IsFinite(value)
            ? value
            : throw Fault($"{SafeText.Quote(line.Text(cell))} is not a finite number with a decimal point");

    private InputException Fault(string fault) => InputException.At(name, line.Line, $"{fault}.");
}
