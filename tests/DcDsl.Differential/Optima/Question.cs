using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Optima;

/// <summary>A case as the oracle reads it: one line of JSON.</summary>
internal sealed class Question(Case made)
{
    public static JsonSerializerOptions Format { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public string Text { get; } = made.Region is null
        ? JsonSerializer.Serialize(made.Parts(), Format)
        : JsonSerializer.Serialize(new { Parts = made.Parts(), made.Region }, Format);

    /// <summary>Changes with any bit of the problem, so that a stored optimum cannot go stale unseen.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)), 0, 6);
}
