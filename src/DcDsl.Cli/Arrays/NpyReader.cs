using DcDsl.Cli.Files;

namespace DcDsl.Cli.Arrays;

/// <summary>Reads NumPy's .npy files of numbers. NaN and infinity are passed on, for the caller to judge.</summary>
internal static class NpyReader
{
    private const int BlockNumbers = 1 << 15;

    /// <summary>The array, whose size is checked against the limit and the file before memory is taken.</summary>
    public static NumberArray Read(InputFile file)
    {
        NpyHeader header = NpyHeader.Read(file.Name, file.Stream);
        string shape = NumberArray.Describe(header.Shape);
        if (!(header.Numbers <= Limits.Cells))
        {
            throw new InputException(
                $"{file.Name} has the shape {shape}, past the limit of {Limits.Cells:N0} numbers.");
        }

        long promised = (long)header.Numbers * header.Part.Size;
        Stream stream = file.Seekable((long)Limits.Cells * sizeof(double), "an array");
        long held = stream.Length - stream.Position;
        return held == promised ? new NumberArray(header.Shape, ReadValues(stream, header), header.IsComplex)
            : throw new InputException(
                $"{file.Name} {(held < promised ? "is cut short" : "goes on after its array")}: " +
                $"the shape {shape} takes {promised:N0} bytes, but {held:N0} follow the header.");
    }

    private static double[] ReadValues(Stream stream, NpyHeader header)
    {
        int size = header.Part.Size;
        double[] values = GC.AllocateUninitializedArray<double>((int)header.Numbers);
        (byte[] bytes, double[] block) = (new byte[BlockNumbers * size], new double[BlockNumbers]);
        FortranOrder? order = header.IsFortran ? new FortranOrder(header.Shape, header.IsComplex ? 2 : 1) : null;
        for (int done = 0; done < values.Length; done += BlockNumbers)
        {
            int count = Math.Min(BlockNumbers, values.Length - done);
            stream.ReadExactly(bytes, 0, count * size);
            for (int number = 0; header.IsSwapped && number < count; number++)
            {
                bytes.AsSpan(number * size, size).Reverse();
            }

            header.Part.ToDoubles(bytes, order is null ? values.AsSpan(done, count) : block.AsSpan(0, count));
            order?.Scatter(block.AsSpan(0, count), values);
        }

        return values;
    }

    /// <summary>Counts through an array with its first index fastest, and knows each place in C order.</summary>
    private sealed class FortranOrder
    {
        private readonly int[] lengths;
        private readonly int[] strides;
        private readonly int[] indices;
        private int place;

        // The parts of a complex entry are next to each other in both orders.
        public FortranOrder(int[] shape, int parts)
        {
            lengths = [parts, .. shape.Where(length => length > 1)];
            (strides, indices) = (new int[lengths.Length], new int[lengths.Length]);
            strides[0] = 1;
            for (int axis = lengths.Length - 1, stride = parts; axis > 0; stride *= lengths[axis--])
            {
                strides[axis] = stride;
            }
        }

        public void Scatter(ReadOnlySpan<double> next, double[] values)
        {
            foreach (double value in next)
            {
                values[place] = value;
                for (int axis = 0; axis < lengths.Length; axis++)
                {
                    place += strides[axis];
                    if (++indices[axis] < lengths[axis])
                    {
                        break;
                    }

                    place -= strides[axis] * lengths[axis];
                    indices[axis] = 0;
                }
            }
        }
    }
}
