using System.Reflection;

namespace DcDsl.Generators.Tests;

/// <summary>Arithmetic on int columns gives C#'s very bits, and NaN where C# throws.</summary>
public class IntegerTests
{
    private static readonly string[] Expressions =
    [
        "a + b", "a - b", "a * b", "a / b", "a % b", "-a", "~a", "a / 49", "a % 7", "a / -1", "a * 3", "a * 100003",
        "a++ + a", "a *= b", "Math.Sign(a) * b", "Math.Max(a, b) - int.Min(a, 3)", "(double)a / b", "1.0 / (a * b)",
        "1.0 / (a / 5)", "1.0 / (a % 2)", "(int)(a * 1.5)", "1.0 / (int)(a / 3.0)", "(int)Math.Sqrt(a)",
        "checked(a + b)", "checked(a * b)", "checked(-a)", "checked((int)(a * 1.5))", "Bits(6) + a",
        "Table[Math.Max(a, -1)]",
    ];

    private static readonly int[] Values =
    [
        0, 1, -1, 2, -3, 7, 49, 98, -147, 46341, 65536, -65537, 123456789, -987654321, 1 << 30, int.MaxValue,
        int.MinValue, int.MinValue + 1,
    ];

    private static readonly Lazy<Assembly> Compiled = new(() => Build.Of(string.Concat(Expressions.Select((text, i) =>
        $$"""
        [DcProblem] partial class P{{i}}
        {
            static ReadOnlySpan<double> Table => [4, 5, 6];
            static int Bits(int k) => (k << 29 | k >> 1) ^ (-k >>> 3 & k * 99);
            [CurveMap(Parameters = 1), Sum]
            public static double Fit(ReadOnlySpan<double> p, int a, int b) => p[0] * ({{text}});
        }
        """))).AssertClean().Load());

    private delegate double Formula(ReadOnlySpan<double> p, int a, int b);

    public static TheoryData<string> Cases => [.. Expressions];

    [Theory, MemberData(nameof(Cases))]
    public void MatchesTheScalarMethodExactly(string expression)
    {
        Type type = Compiled.Value.GetType($"P{Array.IndexOf(Expressions, expression)}", throwOnError: true)!;
        Formula method = type.GetMethod("Fit")!.CreateDelegate<Formula>();
        int[] a = [.. Values.SelectMany(value => Values.Select(_ => value))], b = [.. Values.SelectMany(_ => Values)];

        double[] actual = ((Problem)Activator.CreateInstance(type, a, b)!).Terms[0].Residuals([1.0]);

        for (int row = 0; row < a.Length; row++)
        {
            Agreement.Near(Expected(row), actual[row], 0, $"{expression} at a = {a[row]}, b = {b[row]}");
        }

        double Expected(int row)
        {
            try
            {
                return method([1], a[row], b[row]);
            }
            catch (Exception thrown) when (thrown is ArithmeticException or IndexOutOfRangeException)
            {
                return double.NaN;
            }
        }
    }
}
