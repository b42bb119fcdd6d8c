using System.Text.Json;
using DcDsl.Curves;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>Reads the format that docs/saved-models.md describes. It passes over fields it does not know.</summary>
internal static class ModelReader
{
    public static readonly string[] PlaneNames = ["positivePlane", "negativePlane"];

    public static SavedModel Read(Stream stream)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(stream, new() { AllowDuplicateProperties = false });
            return Read(document.RootElement);
        }
        catch (JsonException fault)
        {
            string place =
                fault.LineNumber is { } line ? Invariant($"it is not JSON, at line {line + 1}.") : fault.Message;
            throw new InvalidDataException($"This is not a saved model, or it is damaged: {place}", fault);
        }
        catch (FormulaException fault)
        {
            throw Damaged(Invariant($"Its formula has a mistake at character {fault.Position + 1}. {fault.Reason}"));
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            throw Damaged(fault.Message.Split(" (Parameter '")[0]);
        }
    }

    private static SavedModel Read(JsonElement root)
    {
        double version = CheckVersion(root);
        string name = Text(root, "kind");
        ModelKind kind = Array.FindAll(Enum.GetValues<ModelKind>(), kind => ModelWriter.NameOf(kind) == name) is [var k]
            ? k
            : throw Damaged($"The kind '{name}' is unknown.");
        if (kind == ModelKind.Curve)
        {
            return Curve(root, hasGroups: root.TryGetProperty("groups", out _));
        }

        TwinPlane[] planes = kind == ModelKind.TwinSvm
            ? [.. PlaneNames.Select(side => Field(root, side, JsonValueKind.Object))
                .Select(side => Plane(side, Require.NonNegative(Number(side, "norm"), "norm")))]
            : [Plane(root, norm: 1)];
        (string positive, string negative) = kind is ModelKind.Logistic or ModelKind.TwinSvm
            ? (Text(root, "positiveLabel"), Text(root, "negativeLabel"))
            : ("1", "0");
        ModelColumn[] columns = [.. Items(root, "columns", JsonValueKind.Object).Select(Column)];
        return positive == negative ? throw Damaged($"Both classes are called '{positive}'.")
            : new SavedModel(kind, Text(root, "target"), columns, planes)
            {
                PositiveLabel = positive,
                NegativeLabel = negative,
                Offset = version > 1 && root.TryGetProperty("offset", out _) ? Text(root, "offset") : null,
                Spread = planes is [var plane] && root.TryGetProperty("covariance", out _)
                    ? Spread(root, plane.Coefficients.Length + 1)
                    : null,
                IsIndexed = root.TryGetProperty("indexed", out JsonElement indexed)
                    && (indexed.ValueKind is JsonValueKind.True or JsonValueKind.False
                        ? indexed.GetBoolean()
                        : throw Damaged("'indexed' must be true or false.")),
            };
    }

    private static double CheckVersion(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format)
            || format.ValueKind != JsonValueKind.String || !format.ValueEquals(ModelWriter.Format))
        {
            throw new InvalidDataException($"This is not a saved model: its 'format' is not '{ModelWriter.Format}'.");
        }

        double version = Number(root, "version");
        if (version is < 1 or > ModelWriter.Version || !double.IsInteger(version))
        {
            throw version > ModelWriter.Version
                ? new NotSupportedException(
                    Invariant($"The model has format version {version}, but this release reads only up to version ") +
                    Invariant($"{ModelWriter.Version}. Use a newer release of DcDsl."))
                : Damaged(Invariant($"There is no format version {version}."));
        }

        return version;
    }

    private static SavedModel Curve(JsonElement root, bool hasGroups)
    {
        string[] names = [.. Items(root, "parameters", JsonValueKind.String).Select(name => name.GetString()!)];
        ModelColumn[] columns = [.. Items(root, "columns", JsonValueKind.Object).Select(Column)];
        JsonElement[] fits = hasGroups ? [.. Items(root, "groups", JsonValueKind.Object)] : [root];
        if (hasGroups && columns.LastOrDefault()?.Levels?.Count != fits.Length)
        {
            throw Damaged("Its last column needs a level for each of its 'groups'.");
        }

        int own = columns.Length - (hasGroups ? 1 : 0);
        SavedCurve curve = SavedCurve.Read(
            Text(root, "formula"),
            [.. columns[..own].Select(column => column.Name)],
            names,
            fits.Select(fit => (
                Items(fit, "values", JsonValueKind.Number).Select(value => value.GetDouble()).ToArray(),
                Spread(fit, names.Length))));
        return new SavedModel(curve, Text(root, "target"), columns[own..]);
    }

    private static Spread Spread(JsonElement fit, int size)
    {
        double[] covariance = [.. Field(fit, "covariance", JsonValueKind.Array).EnumerateArray().Select(OrNaN)];
        Require.Length(covariance, (int)Math.Min((long)size * size, int.MaxValue), "pair of parameters");
        double freedom = OrNaN(Any("degreesOfFreedom"));
        return new(
            [.. covariance.Chunk(Math.Max(size, 1))],
            double.IsNaN(freedom) ? null : (int)freedom,
            OrNaN(Any("residualScale")),
            Any("counts").GetBoolean());

        JsonElement Any(string name) =>
            fit.TryGetProperty(name, out JsonElement field) ? field : throw Damaged($"It needs '{name}'.");

        static double OrNaN(JsonElement item) => item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble();
    }

    private static ModelColumn Column(JsonElement column) => column.TryGetProperty("levels", out _)
        ? new(Text(column, "name"), Items(column, "levels", JsonValueKind.String).Select(level => level.GetString()!))
        : new(Text(column, "name"));

    private static TwinPlane Plane(JsonElement plane, double norm) => new(
        [.. Items(plane, "coefficients", JsonValueKind.Number).Select(item => item.GetDouble())],
        Number(plane, "intercept"),
        norm);

    private static string Text(JsonElement parent, string name) =>
        Field(parent, name, JsonValueKind.String).GetString()!;

    private static double Number(JsonElement parent, string name) =>
        Field(parent, name, JsonValueKind.Number).GetDouble();

    private static IEnumerable<JsonElement> Items(JsonElement parent, string name, JsonValueKind kind) =>
        Field(parent, name, JsonValueKind.Array).EnumerateArray().Select(item =>
            item.ValueKind == kind ? item : throw Damaged($"Each entry of '{name}' must be a JSON {Word(kind)}."));

    private static JsonElement Field(JsonElement parent, string name, JsonValueKind kind) =>
        parent.TryGetProperty(name, out JsonElement field) && field.ValueKind == kind
            ? field
            : throw Damaged($"It needs '{name}', as a JSON {Word(kind)}.");

    private static string Word(JsonValueKind kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    private static InvalidDataException Damaged(string fault) => new($"The saved model is damaged. {fault}");
}
