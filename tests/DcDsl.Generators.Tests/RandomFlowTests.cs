namespace DcDsl.Generators.Tests;

/// <summary>Loops, switches and jumps nested at random: each row must take its own way through them.</summary>
public class RandomFlowTests
{
    private static readonly string[] Steps =
        ["s += p[0] * t;", "s = s * 0.5 + p[1];", "u = u * 0.5 - y * p[2];", "(s, u) = (u, s);", "n += 3;", "n /= 2;"];

    private static readonly string[] Tests =
        ["t > 0", "y < 0.7", "s > u", "n % 2 == 0", "n > 4", "t * y is > -1 and < 0.5", "s > 0 || ++n > 3"];

    [Theory, InlineData(1, 2), InlineData(2, 3), InlineData(3, 4)]
    public void ValuesAndGradientsMatchTheScalarMethod(int seed, int depth)
    {
        Random random = new(seed);
        string[] bodies = [.. Enumerable.Range(0, 20).Select(_ => Body(random, depth))];
        Formulas formulas = new(bodies);
        foreach (string body in bodies)
        {
            formulas.Check(body, random);
        }
    }

    private static string Body(Random random, int depth) =>
        $"{{ double s = p[0], u = y; int n = (int)(4 * t); {Block(random, depth, [])} return s + 2 * u + n; }}";

    private static string Block(Random random, int depth, string[] jumps)
    {
        return Statement() + Statement();

        string Pick(string[] options) => options[random.Next(options.Length)];

        string Inner(params string[] more) => Block(random, depth - 1, [.. jumps, .. more]);

        string Jump() => $"if ({Pick(Tests)}) {{ {Pick(Steps)} {Pick([.. jumps, "return s - u;"])} }}";

        string Statement() => random.Next(depth == 0 ? 2 : 6) switch
        {
            0 => Pick(Steps),
            1 => Jump(),
            2 => $"if ({Pick(Tests)}) {{ {Inner()} }} else {{ {Inner()} }}",
            3 => $"for (int k{depth} = 0; k{depth} < 2; k{depth}++) {{ {Inner("break;", "continue;")} }}",
            4 => $"do {{ {Inner("break;", "continue;")} }} while (false);",
            _ => $"switch (n % 3) {{ case 0 when {Pick(Tests)}: {Inner("break;")} break; "
                + $"default: {Jump()} break; case 1 or -1: {Inner("break;")} {Pick([.. jumps, "break;"])} }}",
        };
    }
}
