using System.ComponentModel;
using System.Numerics.Tensors;

namespace DcDsl.CompilerServices;

/// <summary>One column of a term's data.</summary>
/// <param name="name">The argument's name, for errors.</param>
/// <param name="values">One number a row.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RowData(string name, double[] values)
{
    /// <summary>A column of whole numbers.</summary>
    public RowData(string name, int[] values)
        : this(name, Widened(name, values))
    {
    }

    /// <summary>A column of truths, which become 1 and 0.</summary>
    public RowData(string name, bool[] values)
        : this(name, Widened(name, values))
    {
    }

    internal string Name { get; } = name;

    internal double[] Values { get; } = values ?? throw new ArgumentNullException(name);

    /// <summary>Writes an array of doubles, ints or bools as doubles.</summary>
    internal static void Widen(Array values, Span<double> destination)
    {
        switch (values)
        {
            case int[] numbers:
                TensorPrimitives.ConvertChecked<int, double>(numbers, destination);
                break;
            case bool[] truths:
                for (int i = 0; i < truths.Length; i++)
                {
                    destination[i] = truths[i] ? 1 : 0;
                }

                break;
            default:
                ((double[])values).CopyTo(destination);
                break;
        }
    }

    private static double[] Widened(string name, Array values)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        double[] widened = new double[values.Length];
        Widen(values, widened);
        return widened;
    }
}
