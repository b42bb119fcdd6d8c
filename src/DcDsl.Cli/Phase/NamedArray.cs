using System.Numerics;
using System.Runtime.InteropServices;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;
using DcDsl.Cli.Images;
using DcDsl.Cli.Output;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Phase;

/// <summary>An array from a .npy file, a TIFF stack or a table, and the checks that name its file.</summary>
internal sealed record NamedArray(string Name, NumberArray Array)
{
    public int[] Shape => Array.Shape;

    public int Count => Array.Values.Length / (Array.IsComplex ? 2 : 1);

    /// <summary>Its shape, with no index that has one value only.</summary>
    public int[] Squeezed => [.. Shape.Where(length => length != 1)];

    /// <summary>The beginning of a message.</summary>
    public string HasShape => $"{Name} has the shape {NumberArray.Describe(Shape)}";

    /// <summary>The names of a table's columns.</summary>
    public string[] Columns { get; private init; } = [];

    public static NamedArray Read(Terminal terminal, string path, ReadOptions options)
    {
        using var file = InputFile.Open(terminal, path);
        NamedArray read = file.Format switch
        {
            FileFormat.Npy => new(file.Name, NpyReader.Read(file)),
            FileFormat.Tiff => new(file.Name, TiffStack.Read(file)),
            FileFormat.Png or FileFormat.Jpeg or FileFormat.Bmp =>
                throw new InputException($"{file.Name} is a picture. Give its numbers as .npy, TIFF or a table."),
            _ => FromTable(terminal, file, options),
        };
        return read.Count > 0 ? read : throw new InputException($"{read.HasShape}, and so holds no numbers.");
    }

    /// <summary>The entries, which must be real and finite. With <paramref name="allowsNaN"/>, or else NaN.</summary>
    public double[] Reals(bool allowsNaN = false)
    {
        double[] values = Finite(allowsNaN);
        if (!Array.IsComplex)
        {
            return values;
        }

        return values.Where((_, index) => index % 2 == 1).All(imaginary => imaginary == 0)
            ? [.. values.Where((_, index) => index % 2 == 0)]
            : throw new InputException($"{Name} is complex, but must be real.");
    }

    /// <summary>The entries, which must be finite.</summary>
    public Complex[] Complexes() => Array.IsComplex
        ? [.. MemoryMarshal.Cast<double, Complex>(Finite(allowsNaN: false))]
        : System.Array.ConvertAll(Reals(), value => new Complex(value, 0));

    /// <summary>Checks that it has two indices. So has a TIFF file of one page.</summary>
    public NamedArray AsMatrix() => Shape is [_, _] or [1, _, _]
        ? this with { Array = Array with { Shape = Shape[^2..] } }
        : throw new InputException($"{HasShape}, but must have the shape (rows, columns).");

    /// <summary>Checks that it is one row or one column, with an entry for each row or column of a matrix.</summary>
    public NamedArray AsVector(NamedArray matrix, int axis)
    {
        if (Squeezed.Length > 1)
        {
            throw new InputException(Columns.Length > 0
                ? $"{Name} has {Columns.Length} columns of numbers, but must have one, or one row."
                : $"{HasShape}, but must be one row or one column, as {matrix.HasShape}.");
        }

        return Count == matrix.Shape[axis] ? this : throw new InputException(
            $"{Name} has {Words.Count(Count, "number")}, but the matrix has " +
            $"{Words.Count(matrix.Shape[axis], axis == 0 ? "row" : "column")}: their shapes are " +
            $"{NumberArray.Describe(Shape)} and {NumberArray.Describe(matrix.Shape)}.");
    }

    /// <summary>Whether it has a shape, apart from indices that have one value only.</summary>
    public bool Fits(params int[] shape) => Squeezed.SequenceEqual(shape.Where(length => length != 1));

    private static NamedArray FromTable(Terminal terminal, InputFile file, ReadOptions options)
    {
        using var table = new Table(TableSource.Open(terminal, file, options), options, terminal);
        var all = new Selection(table.NumericColumns());
        table.Read(all);
        int[] shape = [all.Values.Count / all.Columns.Count, all.Columns.Count];
        return new(file.Name, new(shape, all.Values.Take())) { Columns = [.. all.Columns.Select(one => one.Header)] };
    }

    private double[] Finite(bool allowsNaN)
    {
        double[] values = Array.Values;
        for (int at = 0; at < values.Length; at++)
        {
            if (!double.IsFinite(values[at]) && !(allowsNaN && double.IsNaN(values[at])))
            {
                int[] place = new int[Shape.Length];
                for (int axis = place.Length - 1, rest = at / (Array.IsComplex ? 2 : 1); axis >= 0; axis--)
                {
                    (rest, place[axis]) = Math.DivRem(rest, Shape[axis]);
                }

                throw new InputException(
                    $"{Name}: entry [{string.Join(", ", place)}] is {values[at]}, but must be finite" +
                    (allowsNaN ? ", or NaN if it is missing." : "."));
            }
        }

        return values;
    }
}
