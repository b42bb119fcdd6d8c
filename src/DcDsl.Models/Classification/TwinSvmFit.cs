namespace DcDsl.Models;

/// <summary>A fitted twin support vector machine, which gives a row the class of the nearer plane.</summary>
public sealed class TwinSvmFit
{
    private readonly Labels _classes;

    internal TwinSvmFit(
        Labels classes, TwinPlane positive, TwinPlane negative, int[] ignoredRows, SolveResult result) =>
        (_classes, Positive, Negative, IgnoredRows, Result) = (classes, positive, negative, ignoredRows, result);

    /// <summary>The plane of the class with the larger label.</summary>
    public TwinPlane Positive { get; }

    /// <summary>The plane of the class with the smaller label.</summary>
    public TwinPlane Negative { get; }

    /// <summary>The rows, counted from 0, that both planes left out: their labels are suspect.</summary>
    public int[] IgnoredRows { get; }

    /// <summary>The solver's report, with the objective summed over both planes.</summary>
    public SolveResult Result { get; }

    /// <summary>How much nearer each row is to the positive plane than to the negative one.</summary>
    public double[] Scores(LinearOperator features) => TwinPlane.Scores(Positive, Negative, features);

    /// <summary>Each row's class, as one of the two labels that the model was given.</summary>
    public double[] Predict(LinearOperator features) =>
        Array.ConvertAll(Scores(features), score => score > 0 ? _classes.Positive : _classes.Negative);

    /// <summary>The fraction of the rows whose label is predicted.</summary>
    public double Accuracy(LinearOperator features, double[] labels)
    {
        double[] predicted = Predict(features);
        Require.Length(labels, predicted.Length, "row");
        _classes.Check(labels, nameof(labels));
        return (double)predicted.Zip(labels).Count(pair => pair.First == pair.Second) / labels.Length;
    }
}
