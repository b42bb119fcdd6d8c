using System.Reflection;

namespace DcDsl.Generators.Tests.Support;

/// <summary>Formulas compiled together from text. Each is a curve of p[0], p[1], p[2] and the data t and y.</summary>
internal sealed class Formulas(IReadOnlyList<string> bodies, string helpers = "")
{
    private readonly Assembly _assembly = Build.Of(
        $"using System.Numerics; using static Helpers; static class Helpers {{ {helpers} }}"
        + string.Concat(bodies.Select((body, i) => $$"""
            [DcProblem]
            partial class F{{i}}
            {
                [CurveMap(Parameters = 3), Squared]
                public static double Fit(ReadOnlySpan<double> p, double t, double y)
                    {{(body[0] == '{' ? body : $"=> {body};")}}
            }
            """))).AssertClean("DC0104", "DC0105").Load();

    public delegate double Scalar(ReadOnlySpan<double> p, double t, double y);

    public Problem Create(string body, double[] t, double[] y) =>
        (Problem)Activator.CreateInstance(TypeOf(body), t, y)!;

    public Scalar MethodOf(string body) => TypeOf(body).GetMethod("Fit")!.CreateDelegate<Scalar>();

    /// <summary>Checks a formula at seeded numbers, on a count of rows that leaves a tail at every width.</summary>
    public void Check(string body, Random random)
    {
        double[] t = Draw(19), y = Draw(19);
        Scalar method = MethodOf(body);
        Agreement.Check(Create(body, t, y), Draw(3), (p, row) => method(p, t[row], y[row]), scale: 10, body);

        double[] Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => (0.2 + (1.3 * random.NextDouble())) * random.Sign())];
    }

    private Type TypeOf(string body) => _assembly.GetType($"F{bodies.ToList().IndexOf(body)}", throwOnError: true)!;
}
