namespace DcDsl.Generators.Tests;

public class RandomFormulaTests
{
    private static readonly string[] Leaves = ["p[0]", "p[1]", "p[2]", "t", "y", "t", "0.75", "2.0"];

    // Each # is a smaller formula. Arguments are kept in their function's domain, and values of moderate size.
    private static readonly string[] Forms =
    [
        "(# + #)", "(# - #)", "(# * #)", "(# * # + #)", "(# - # * #)", "(-#)", "(# / (1.5 + Math.Sin(#)))",
        "Math.Exp(Math.Cos(#))", "Math.Log(2 + Math.Tanh(#))", "Math.Sqrt(1 + Math.Pow(#, 2))", "Math.Atan(#)",
        "Math.Tan(Math.Tanh(#))", "Math.Pow(1.5 + Math.Cos(#), Math.Atan(#))", "Math.Pow(2 + Math.Sin(#), -1.5)",
        "Math.Pow(Math.Atan(#), 3)", "Math.Sinh(Math.Sin(#))", "Math.Cosh(Math.Atan(#))", "Math.Abs(#)",
        "Math.Min(#, #)", "Math.Max(#, #)", "Math.Clamp(#, -0.5, 0.9)", "(# > 0.1 ? # : #)",
        "(t < y && # <= 0.3 || p[0] > 1 ? # : #)", "Math.Atan2(#, 2 + Math.Sin(#))", "double.ExpM1(Math.Sin(#))",
        "double.LogP1(Math.Pow(#, 2))", "Math.CopySign(#, t)", "Bump(#, #)",
    ];

    [Theory, InlineData(1, 2), InlineData(2, 3), InlineData(3, 5)]
    public void ValuesAndGradientsMatchTheScalarMethod(int seed, int depth)
    {
        Random random = new(seed);
        string[] bodies = [.. Enumerable.Range(0, 30).Select(_ => Grow(random, depth))];
        Formulas formulas = new(bodies, "public static double Bump(double a, double b) => a * b / (1 + b * b);");
        foreach (string body in bodies)
        {
            formulas.Check(body, random);
        }
    }

    private static string Grow(Random random, int depth) => depth == 0
        ? Leaves[random.Next(Leaves.Length)]
        : Forms[random.Next(Forms.Length)].Split('#').Aggregate((head, tail) => head + Grow(random, depth - 1) + tail);
}
