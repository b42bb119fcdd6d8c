using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using DcDsl.Curves;

namespace DcDsl.Models;

/// <summary>Writes the format that docs/saved-models.md describes.</summary>
internal static class ModelWriter
{
    public const string Format = "dcdsl-model";

    /// <summary>The newest version. A model is written in the oldest that can hold it.</summary>
    public const int Version = 2;

    public static string NameOf(ModelKind kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    public static void Write(Stream stream, SavedModel model)
    {
        if (model.HasClasses && model.PositiveLabel == model.NegativeLabel)
        {
            throw new InvalidOperationException($"Both classes are called '{model.PositiveLabel}'.");
        }

        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("version", model is { Offset: null, Curve: null } ? 1 : 2);
            json.WriteString("kind", NameOf(model.Kind));
            json.WriteString("target", model.Target);
            if (model.Offset is { } offset)
            {
                json.WriteString("offset", offset);
            }

            if (model.HasClasses)
            {
                json.WriteString("positiveLabel", model.PositiveLabel);
                json.WriteString("negativeLabel", model.NegativeLabel);
            }

            if (model.IsIndexed)
            {
                json.WriteBoolean("indexed", true);
            }

            WriteArray(json, "columns", model.Columns, column => WriteColumn(json, column));
            WritePlanes(json, model.Planes);
            if (model.Curve is { } curve)
            {
                WriteCurve(json, curve, hasGroups: model.Columns[^1].Levels is not null);
            }
            else if (model.Spread is { } spread)
            {
                WriteSpread(json, spread);
            }

            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteColumn(Utf8JsonWriter json, ModelColumn column)
    {
        json.WriteStartObject();
        json.WriteString("name", column.Name);
        if (column.Levels is { } levels)
        {
            WriteArray(json, "levels", levels, json.WriteStringValue);
        }

        json.WriteEndObject();
    }

    private static void WriteCurve(Utf8JsonWriter json, SavedCurve curve, bool hasGroups)
    {
        // The default would escape + and <, for the sake of HTML, and leave a formula that nobody can read.
        json.WriteString("formula", JsonEncodedText.Encode(curve.Text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping));
        WriteArray(json, "parameters", curve.Curve.Parameters, json.WriteStringValue);
        if (!hasGroups)
        {
            WriteFit(curve.Fits[0]);
            return;
        }

        WriteArray(json, "groups", curve.Fits, fit =>
        {
            json.WriteStartObject();
            WriteFit(fit);
            json.WriteEndObject();
        });

        void WriteFit((double[] Values, Spread Spread) fit)
        {
            WriteArray(json, "values", fit.Values, json.WriteNumberValue);
            WriteSpread(json, fit.Spread);
        }
    }

    private static void WriteSpread(Utf8JsonWriter json, Spread spread)
    {
        WriteArray(json, "covariance", spread.Covariance.SelectMany(row => row), WriteOrNull);
        json.WritePropertyName("degreesOfFreedom");
        WriteOrNull(spread.Freedom ?? double.NaN);
        json.WritePropertyName("residualScale");
        WriteOrNull(spread.Scale);
        json.WriteBoolean("counts", spread.AreCounts);

        void WriteOrNull(double value)
        {
            if (double.IsFinite(value))
            {
                json.WriteNumberValue(value);
            }
            else
            {
                json.WriteNullValue();
            }
        }
    }

    private static void WritePlanes(Utf8JsonWriter json, TwinPlane[] planes)
    {
        if (planes is [var only])
        {
            WriteTerms(json, only);
            return;
        }

        foreach ((string name, TwinPlane plane) in ModelReader.PlaneNames.Zip(planes))
        {
            json.WriteStartObject(name);
            WriteTerms(json, plane);
            json.WriteNumber("norm", plane.Norm);
            json.WriteEndObject();
        }
    }

    private static void WriteTerms(Utf8JsonWriter json, TwinPlane plane)
    {
        json.WriteNumber("intercept", plane.Intercept);
        WriteArray(json, "coefficients", plane.Coefficients, json.WriteNumberValue);
    }

    private static void WriteArray<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
