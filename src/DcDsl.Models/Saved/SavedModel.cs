using System.Numerics.Tensors;
using DcDsl.Curves;

namespace DcDsl.Models;

/// <summary>
/// A fit with the names of its columns, which can be saved as JSON and applied to new rows. The file is the one that
/// the tool's <c>--save</c> writes and <c>dcdsl predict</c> reads.
/// </summary>
public sealed class SavedModel
{
    /// <summary>The most features of a regression whose covariance is saved. So many take 300 kB.</summary>
    private const int MostBanded = 100;

    private readonly bool _needsOffset;

    /// <summary>A regression, whose features were the given columns in their order.</summary>
    public SavedModel(RegressionFit fit, string target, IEnumerable<ModelColumn> columns)
        : this(
            KindOf(fit ?? throw new ArgumentNullException(nameof(fit))), target, columns,
            [new TwinPlane(fit.Coefficients, fit.Intercept, standardizedNorm: 1)]) => _needsOffset = fit.HasOffsets;

    /// <summary>The same with its errors, from which a model of up to 100 features has bands.</summary>
    public SavedModel(RegressionFit fit, string target, IEnumerable<ModelColumn> columns, Uncertainty? errors)
        : this(fit, target, columns)
    {
        int features = fit.Coefficients.Length;
        if (errors?.Reasons.Length - features is not (null or 0 or 1))
        {
            throw new ArgumentException("The errors are those of another fit.", nameof(errors));
        }

        Spread = features <= MostBanded && errors is not null && errors.Reasons.Contains(NoErrorReason.None)
            ? Spread.Of(errors, [.. Enumerable.Range(0, features + 1)], !fit.IsWeighted, Kind == ModelKind.Poisson)
            : null;
    }

    /// <summary>A classifier, whose features were the given columns in their order.</summary>
    public SavedModel(TwinSvmFit fit, string target, IEnumerable<ModelColumn> columns)
        : this(
            ModelKind.TwinSvm, target, columns,
            [(fit ?? throw new ArgumentNullException(nameof(fit))).Positive, fit.Negative])
    {
    }

    /// <summary>A fitted curve, whose features are its columns. Its formula is saved as text.</summary>
    public SavedModel(CurveFit fit, string target)
        : this(SavedCurve.Of([fit ?? throw new ArgumentNullException(nameof(fit))]), target, [])
    {
    }

    /// <summary>
    /// A curve fitted to groups. Its columns are followed by a category, whose levels are the groups.
    /// </summary>
    public SavedModel(IReadOnlyList<CurveFit> fits, string target, string group)
        : this(
            SavedCurve.Of(fits ?? throw new ArgumentNullException(nameof(fits))), target,
            [new(group, fits.Select(fit => fit.Group!))])
    {
    }

    internal SavedModel(SavedCurve curve, string target, ModelColumn[] groups)
        : this(ModelKind.Curve, target, [.. curve.Curve.Columns.Select(name => new ModelColumn(name)), .. groups], [])
        => Curve = curve;

    internal SavedModel(ModelKind kind, string target, IEnumerable<ModelColumn> columns, TwinPlane[] planes)
    {
        ArgumentException.ThrowIfNullOrEmpty(target);
        ArgumentNullException.ThrowIfNull(columns);
        (Kind, Target, Columns) = (kind, target, columns.ToArray().AsReadOnly());
        Planes = Array.ConvertAll(planes, plane => new TwinPlane([.. plane.Coefficients], plane.Intercept, plane.Norm));
        if (Columns.Contains(null!) || Columns.Sum(column => column.Features) is not (> 0 and int features))
        {
            throw new ArgumentException("The columns must give one feature or more.", nameof(columns));
        }

        if (Columns.CountBy(column => column.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new ArgumentException($"Two columns are named '{twice}'.", nameof(columns));
        }

        foreach (TwinPlane plane in Planes)
        {
            Require.Length(plane.Coefficients, features, "feature that the columns give", "coefficients");
            Require.Finite([.. plane.Coefficients, plane.Intercept, plane.Norm], "coefficients");
        }
    }

    /// <summary>What <see cref="Predict(LinearOperator)"/> gives.</summary>
    public ModelKind Kind { get; }

    /// <summary>The name of the column that is predicted.</summary>
    public string Target { get; }

    /// <summary>The columns that it is predicted from, in the order of the features.</summary>
    public IReadOnlyList<ModelColumn> Columns { get; }

    /// <summary>What the class with the larger label is called. The default is "1".</summary>
    public string PositiveLabel { get; init => field = Label(value); } = "1";

    /// <summary>What the other class is called. The default is "0".</summary>
    public string NegativeLabel { get; init => field = Label(value); } = "0";

    /// <summary>Whether the names of the columns are the indices of a LIBSVM file, where an absent one is 0.</summary>
    public bool IsIndexed { get; init; }

    /// <summary>The name of the column that is added to Xw + c. A fit with offsets is not saved without it.</summary>
    public string? Offset
    {
        get;
        init => field = value is null ? null
            : Kind is ModelKind.Linear or ModelKind.Logistic or ModelKind.Poisson ? Label(value)
            : throw new ArgumentException($"A {Kind} model takes no offset.", nameof(Offset));
    }

    /// <summary>Whether the model tells two classes apart.</summary>
    public bool HasClasses => Kind is ModelKind.Logistic or ModelKind.TwinSvm;

    /// <summary>Whether it is a curve, or a regression that was saved with its errors.</summary>
    public bool HasBands => Curve is not null || Spread is not null;

    /// <summary>For a regression with bands: of its coefficients, and then its intercept.</summary>
    internal Spread? Spread { get; init; }

    /// <summary>The one plane of a regression, or the positive and the negative one of a twin SVM.</summary>
    internal TwinPlane[] Planes { get; }

    internal SavedCurve? Curve { get; }

    /// <summary>Reads a model that this or an earlier release saved.</summary>
    /// <exception cref="InvalidDataException">The file is no saved model, or is damaged.</exception>
    /// <exception cref="NotSupportedException">A later release saved it, in a newer format.</exception>
    public static SavedModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return ModelReader.Read(stream);
    }

    /// <inheritdoc cref="Load(Stream)"/>
    public static SavedModel Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Load(file);
    }

    /// <summary>Writes the model as UTF-8 JSON, with numbers that read back exactly.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (_needsOffset && Offset is null)
        {
            throw new InvalidOperationException("The fit has offsets, so set Offset to the name of their column.");
        }

        ModelWriter.Write(stream, this);
    }

    /// <summary>Writes the model beside the path, and moves it there once it is whole.</summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string temporary = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (FileStream file = File.Create(temporary))
            {
                Save(file);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The features of new rows, from columns by name. Those that the model lacks are not looked at.</summary>
    /// <param name="numbers">The columns of numbers.</param>
    /// <param name="categories">The columns of levels, spelled as the model spells them but for letter case.</param>
    public DenseMatrix Encode(
        IReadOnlyDictionary<string, double[]> numbers, IReadOnlyDictionary<string, string[]>? categories = null)
    {
        ArgumentNullException.ThrowIfNull(numbers);
        return ColumnEncoder.Encode(Columns, numbers, categories);
    }

    /// <summary>For each row, what <see cref="Kind"/> says: to the last bit what the fit itself gives.</summary>
    public double[] Predict(LinearOperator features) => Predict(features, offsets: null);

    /// <summary>The same with each row's <see cref="Offset"/>, or with null for a model that has none.</summary>
    public double[] Predict(LinearOperator features, double[]? offsets)
    {
        if (offsets is null == (_needsOffset || Offset is not null))
        {
            throw new ArgumentException(
                offsets is null ? $"The model needs each row's {Offset ?? "offset"}." : "The model takes no offsets.",
                nameof(offsets));
        }

        if (Curve is not null)
        {
            return Curve.Predict(features);
        }

        if (Planes is [var positive, var negative])
        {
            return TwinPlane.Scores(positive, negative, features);
        }

        double[] linear = Features.Predict(features, Planes[0].Coefficients, Planes[0].Intercept);
        RegressionFit.AddOffsets(linear, offsets);
        return Kind switch
        {
            ModelKind.Logistic => Features.Probabilities(linear),
            ModelKind.Poisson => Features.MeanCounts(linear),
            _ => linear,
        };
    }

    /// <summary>Each row's prediction, with the half-widths of its pointwise bands, if it has them.</summary>
    public BandPoint[] Band(LinearOperator features, double level = 0.95) => Band(features, offsets: null, level);

    /// <summary>The same with each row's <see cref="Offset"/>, or with null for a model that has none.</summary>
    public BandPoint[] Band(LinearOperator features, double[]? offsets, double level = 0.95)
    {
        double[] values = Predict(features, offsets);
        if (Spread is null)
        {
            return Curve?.Band(features, level)
                ?? throw new InvalidOperationException($"This {Kind} model has no bands.");
        }

        double[] slopes = Array.ConvertAll(
            values, value => Kind == ModelKind.Logistic ? value * (1 - value) : Kind == ModelKind.Poisson ? value : 1);
        double[][] gradients = Features.Columns(features, features.Columns, features.Columns);
        Array.ForEach(gradients, column => TensorPrimitives.Multiply<double>(column, slopes, column));
        return Spread.Band(values, [.. gradients, slopes], level);
    }

    /// <summary>The label of the class that a prediction speaks for.</summary>
    public string LabelOf(double prediction) => !HasClasses
        ? throw new InvalidOperationException($"A {Kind} model has no classes.")
        : prediction > (Kind == ModelKind.Logistic ? 0.5 : 0) ? PositiveLabel : NegativeLabel;

    private static ModelKind KindOf(RegressionFit fit) => fit.Origin!.Family switch
    {
        Family.Labels => ModelKind.Logistic,
        Family.Counts => ModelKind.Poisson,
        _ => ModelKind.Linear,
    };

    private static string Label(string value)
    {
        ArgumentException.ThrowIfNullOrEmpty(value);
        return value;
    }
}
