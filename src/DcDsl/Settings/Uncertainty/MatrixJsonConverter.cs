using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DcDsl.CompilerServices;

/// <summary>Writes a matrix as an array of rows. It is public so that generated serialisers can make it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MatrixJsonConverter : JsonConverter<double[,]>
{
    /// <inheritdoc/>
    public override double[,] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A covariance is only written. Read it as an array of arrays.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, double[,] value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        writer.WriteStartArray();
        for (int j = 0; j < value.GetLength(0); j++)
        {
            writer.WriteStartArray();
            for (int k = 0; k < value.GetLength(1); k++)
            {
                if (double.IsFinite(value[j, k]))
                {
                    writer.WriteNumberValue(value[j, k]);
                }
                else
                {
                    writer.WriteStringValue(value[j, k].ToString(CultureInfo.InvariantCulture));
                }
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }
}
