using System.Numerics;
using System.Runtime.InteropServices;
using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>The numbers of a term that the user sets. A solve only reads them, so its threads share them.</summary>
internal sealed class TermSettings(string name, FormulaShape shape, string[] dataNames, Column[] data)
{
    public string Name => name;

    public FormulaShape Shape => shape;

    public string[] DataNames => dataNames;

    public Column[] Data => data;

    public (string Name, double Value)[] Scalars { get; private init; } = [];

    public int Width { get; private init; } = 1;

    /// <summary>Whether its data are the limits of a constraint, where ±∞ stands for none.</summary>
    public bool HoldsLimits { get; private init; }

    public CountForm CountForm { get; set; }

    public double Weight { get; set; } = 1;

    /// <summary>Ones, unless <see cref="HasRowWeights"/>. Each component has its row's.</summary>
    public Column RowWeights { get; set; }

    public bool HasRowWeights { get; set => (field, Edition) = (value, Edition + 1); }

    /// <summary>Changes whenever the user sets row weights, data or a scalar.</summary>
    public long Edition { get; private set; }

    /// <summary>The length of the row data, if there is any.</summary>
    public int? DataRows => data.Length > 0 ? data[0].Length : null;

    public static TermSettings Copy(TermSetup setup, bool holdsLimits = false)
    {
        foreach (RowData column in setup.Data)
        {
            if (column.Values.Length == 0)
            {
                throw new ArgumentException($"{column.Name} is empty.", column.Name);
            }

            Check(column.Values, column.Name, holdsLimits);
        }

        if (setup.HasCounts)
        {
            CheckCounts(setup.Data[^1].Values, setup.Data[^1].Name);
        }

        return new(
            setup.Name,
            setup.Shape,
            Array.ConvertAll(setup.Data, column => column.Name),
            Array.ConvertAll(setup.Data, column => Column.CopyOf(column.Values)))
        {
            Scalars = Array.ConvertAll(setup.Scalars, scalar => (scalar.Name, Finite(scalar.Name, scalar.Value))),
            Width = setup.Map.Width,
            HoldsLimits = holdsLimits,
            CountForm = setup.HasCounts ? CountForm.Deviance : CountForm.None,
        };
    }

    /// <summary>Checks new doubles, ints, bools or complex numbers for a column.</summary>
    public void CheckData(int column, Array values)
    {
        ArgumentNullException.ThrowIfNull(values, dataNames[column]);
        Require.Length(values.Length, data[column].Length, dataNames[column]);
        if (values is double[] numbers)
        {
            Check(numbers, dataNames[column], HoldsLimits);
            CheckCounts(CountForm != CountForm.None && column == data.Length - 1 ? numbers : [], dataNames[column]);
        }

        ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(values as Complex[]);
        if (Require.FirstNotFinite(parts) is int at and >= 0)
        {
            throw Require.NotFinite(dataNames[column], $"{at / 2}", parts[at]);
        }
    }

    /// <summary>Only the two parts of a complex column share a name.</summary>
    public void TakeData(int column, Array values, int first = 0)
    {
        bool imaginary = column > 0 && dataNames[column - 1] == dataNames[column];
        RowData.Widen(values, imaginary, data[column].Span, first);
        Edition++;
    }

    /// <summary>Sets the scalar of this name, if the term has one.</summary>
    public void SetScalar(string scalar, double value)
    {
        foreach (ref (string Name, double Value) own in Scalars.AsSpan())
        {
            (own.Value, Edition) = own.Name == scalar ? (Finite(scalar, value), Edition + 1) : (own.Value, Edition);
        }
    }

    /// <summary>A copy whose data and weights can be changed.</summary>
    public TermSettings WithOwnRows() => Sample([.. Enumerable.Range(0, RowWeights.Length / Width)]);

    /// <summary>For counts, a twin in another form. It reads the same data, and has row weights of its own.</summary>
    public TermSettings InForm(CountForm form)
    {
        var twin = (TermSettings)MemberwiseClone();
        (twin.CountForm, twin.RowWeights, twin.HasRowWeights) = (form, Column.CopyOf(RowWeights.Span), true);
        return twin;
    }

    /// <summary>Some of the rows, weighted to stand for all of them.</summary>
    public TermSettings Sample(int[] rows) =>
        new(name, shape, dataNames, Array.ConvertAll(data, all => Pick(all, rows, 1)))
        {
            Weight = Weight * ((double)(RowWeights.Length / Width) / rows.Length),
            RowWeights = Pick(RowWeights, rows, Width),
            Width = Width,
            HasRowWeights = HasRowWeights,
            Scalars = Scalars,
            HoldsLimits = HoldsLimits,
            CountForm = CountForm,
        };

    private static void Check(double[] values, string name, bool holdsLimits)
    {
        if (!holdsLimits)
        {
            Require.Vector(values, values.Length, name);
        }
        else if (Array.FindIndex(values, static value => double.IsNaN(value)) is int at and >= 0)
        {
            throw new ArgumentException(Require.Text($"{name}[{at}] is NaN, but must be a number or ±∞."), name);
        }
    }

    private static void CheckCounts(double[] counts, string name)
    {
        if (Array.FindIndex(counts, static count => count < 0) is int at and >= 0)
        {
            throw new ArgumentException(
                Require.Text($"{name}[{at}] is {counts[at]}, but a count is at least 0."), name);
        }
    }

    private static double Finite(string name, double value) =>
        double.IsFinite(value) ? value : throw Require.Range(name, $"finite", value);

    private static Column Pick(Column all, int[] rows, int copies)
    {
        Column picked = Column.Allocate(copies * rows.Length);
        for (int at = 0; at < picked.Length; at++)
        {
            picked[at] = all[rows[at % rows.Length]];
        }

        return picked;
    }
}
