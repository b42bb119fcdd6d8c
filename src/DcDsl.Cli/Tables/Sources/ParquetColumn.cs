using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace DcDsl.Cli.Tables;

/// <summary>The cells of one column in one row group.</summary>
/// <param name="Text">A cell as text, which is empty for a null.</param>
/// <param name="Number">A cell as a number, or NaN if it is none.</param>
internal sealed record ParquetColumn(Func<int, string> Text, Func<int, double> Number)
{
    private static readonly Dictionary<Type, Func<ParquetRowGroupReader, DataField, ParquetColumn>> Readers = new()
    {
        [typeof(double)] = Numbers<double>,
        [typeof(float)] = Numbers<float>,
        [typeof(long)] = Numbers<long>,
        [typeof(ulong)] = Numbers<ulong>,
        [typeof(int)] = Numbers<int>,
        [typeof(uint)] = Numbers<uint>,
        [typeof(short)] = Numbers<short>,
        [typeof(ushort)] = Numbers<ushort>,
        [typeof(sbyte)] = Numbers<sbyte>,
        [typeof(byte)] = Numbers<byte>,
    };

    /// <summary>A column of lists or records, which is neither numbers nor words.</summary>
    public static ParquetColumn Nested { get; } = new(_ => "(nested)", _ => double.NaN);

    public static bool HoldsNumbers(Field field) =>
        field is DataField { IsArray: false } data && Readers.ContainsKey(data.ClrType);

    public static ParquetColumn Read(ParquetRowGroupReader rows, DataField field) => field.ClrType switch
    {
        var type when Readers.TryGetValue(type, out var read) => read(rows, field),

        // A decimal goes by way of its digits, which round to the nearest double as those of a CSV file do.
        var type when type == typeof(decimal) => Others<decimal>(rows, field),
        var type when type == typeof(bool) => Others<bool>(rows, field),
        var type when type == typeof(DateTime) => Others<DateTime>(rows, field),
        var type when type == typeof(DateOnly) => Others<DateOnly>(rows, field),
        var type when type == typeof(TimeOnly) => Others<TimeOnly>(rows, field),
        var type when type == typeof(TimeSpan) => Others<TimeSpan>(rows, field),
        var type when type == typeof(string) || type == typeof(ReadOnlyMemory<char>) =>
            Others<ReadOnlyMemory<char>>(rows, field),
        _ => new(_ => "(binary)", _ => double.NaN),
    };

    private static ParquetColumn Numbers<T>(ParquetRowGroupReader rows, DataField field)
        where T : struct, INumberBase<T>
    {
        Func<int, T?> cell = Cells<T>(rows, field);
        return new(
            row => cell(row)?.ToString(null, CultureInfo.InvariantCulture) ?? "",
            row => cell(row) is { } number ? double.CreateTruncating(number) : double.NaN);
    }

    private static ParquetColumn Others<T>(ParquetRowGroupReader rows, DataField field)
        where T : struct
    {
        Func<int, T?> cell = Cells<T>(rows, field);
        return new(row => StoredValue.ToText(cell(row)), _ => double.NaN);
    }

    // The file holds the values that are not null, and for each row whether it has one.
    private static Func<int, T?> Cells<T>(ParquetRowGroupReader rows, DataField field)
        where T : struct
    {
        var values = new T[rows.RowCount];
        int[]? levels = field.MaxDefinitionLevel > 0 ? new int[rows.RowCount] : null;
        rows.ReadRawAsync<T>(field, values, levels is null ? null : (Memory<int>?)levels, null)
            .AsTask().GetAwaiter().GetResult();
        if (levels is null)
        {
            return row => values[row];
        }

        for (int row = 0, next = 0; row < levels.Length; row++)
        {
            levels[row] = levels[row] == field.MaxDefinitionLevel ? next++ : -1;
        }

        return row => levels[row] < 0 ? null : values[levels[row]];
    }
}
