using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>The values that stand for two classes. The larger is the positive class.</summary>
internal readonly record struct Labels(double Negative, double Positive)
{
    /// <summary>Finds the two classes, and refuses any other number of them.</summary>
    public static Labels Of(double[] values, string name)
    {
        var labels = new Labels(values.Min(), values.Max());
        if (labels.Negative == labels.Positive)
        {
            throw new ArgumentException(
                Invariant($"Two classes are needed, but every label is {labels.Positive}."), name);
        }

        labels.Check(values, name);
        return labels;
    }

    /// <summary>Refuses a value that is neither class.</summary>
    public void Check(double[] values, string name)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] != Negative && values[i] != Positive)
            {
                throw new ArgumentException(
                    Invariant($"{name}[{i}] is {values[i]}, a third class beside {Negative} and {Positive}."), name);
            }
        }
    }

    /// <summary>+1 for the positive class and −1 for the other.</summary>
    public double Sign(double label) => label == Positive ? 1 : -1;
}
