namespace DcDsl.Tests.Support;

/// <summary>Assertions on numbers and on refusals.</summary>
internal static class Expect
{
    /// <summary>Agreement within tolerance·(1 + |expected|). NaN never agrees.</summary>
    public static void Close(double expected, double actual, double tolerance = 1e-10, string what = "")
    {
        if (!(Math.Abs(expected - actual) <= tolerance * (1 + Math.Abs(expected))))
        {
            Assert.Fail($"{what}: expected {expected:R}, but got {actual:R}.");
        }
    }

    public static void Close(double[] expected, double[] actual, double tolerance = 1e-10, string what = "")
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (expected[i] != actual[i])
            {
                Close(expected[i], actual[i], tolerance, $"{what}[{i}] of {expected.Length}");
            }
        }
    }

    /// <summary>An argument exception that names the argument, and whose message has each of the given parts.</summary>
    public static void Refused(string argument, Action action, params string[] parts)
    {
        ArgumentException refusal = Assert.ThrowsAny<ArgumentException>(action);
        Assert.Equal(argument, refusal.ParamName);
        Assert.All(parts, part => Assert.Contains(part, refusal.Message, StringComparison.Ordinal));
    }

    public static void Refused(string argument, Func<object> action, params string[] parts) =>
        Refused(argument, () => { action(); }, parts);
}
