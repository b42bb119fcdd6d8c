using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>The measurements of one fit as amplitudes, with those that are missing or bad left out.</summary>
internal sealed class Readings
{
    // Enough to find the lit pixels where one in a thousand is.
    private const int SampledForLight = 1 << 14;

    /// <param name="measurements">Intensities, or NaN. One that a dark frame has made negative counts as 0.</param>
    /// <param name="areAmplitudes">Whether their roots have been taken.</param>
    /// <param name="bad">Marks for the first measurements, which repeat for the rest.</param>
    public Readings(double[] measurements, bool areAmplitudes, bool[]? bad)
    {
        Amplitudes = GC.AllocateUninitializedArray<double>(measurements.Length);
        TensorPrimitives.Max(measurements, 0, Amplitudes);
        if (!areAmplitudes)
        {
            TensorPrimitives.Sqrt(Amplitudes, Amplitudes);
        }

        Count = measurements.Length;
        if (bad is not null || !TensorPrimitives.IsFiniteAll<double>(measurements))
        {
            Require.FiniteOrMissing(measurements);
            Weights = new double[Count];
            for (int i = 0; i < measurements.Length; i++)
            {
                bool counts = !double.IsNaN(measurements[i]) && bad?[i % bad.Length] != true;
                (Weights[i], Amplitudes[i]) = counts ? (1, Amplitudes[i]) : (0, 0);
                Count -= counts ? 0 : 1;
            }
        }

        if (Count == 0)
        {
            throw new ArgumentException(
                Invariant($"All {measurements.Length} measurements are missing or bad."), nameof(measurements));
        }

        int[] sample = Sample(0, measurements.Length, SampledForLight);
        Light = Light.Of(Array.ConvertAll(sample, i => measurements[i]), areAmplitudes);
    }

    public double[] Amplitudes { get; }

    /// <summary>1 for those that count and 0 for the others, or null if all do.</summary>
    public double[]? Weights { get; }

    /// <summary>How many count.</summary>
    public int Count { get; }

    public Light Light { get; }

    public bool Counts(int index) => Weights?[index] != 0;

    public bool IsLit(int index) => Amplitudes[index] > Light.Darkness;

    /// <summary>About so many of those that count, or are lit, in no rhythm that an image could share.</summary>
    public int[] Sample(int start, int length, int count, bool isLit = false)
    {
        const double Golden = 0.6180339887498949;
        List<int> picked = new(count = Math.Min(count, length));
        for (int part = 0; part < count; part++)
        {
            int first = (int)((long)part * length / count), size = (int)((part + 1L) * length / count) - first;
            for (int tried = 0, offset = (int)(part * Golden % 1 * size); tried < size; tried++)
            {
                if (start + first + ((offset + tried) % size) is var index && (isLit ? IsLit(index) : Counts(index)))
                {
                    picked.Add(index);
                    break;
                }
            }
        }

        return [.. picked];
    }
}
