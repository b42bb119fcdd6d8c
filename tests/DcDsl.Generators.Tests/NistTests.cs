using DcDsl.Testing.Nist;

namespace DcDsl.Generators.Tests;

public class NistTests
{
    public static TheoryData<string> Names => [.. NistData.Names];

    [Fact]
    public void EveryFileHasAModel() => Assert.Equal(
        Directory.GetFiles(SharedData.PathOf("nist"), "*.dat").Select(Path.GetFileNameWithoutExtension).Order(),
        NistData.Names.Order());

    [Theory, MemberData(nameof(Names))]
    public void ValuesAndGradientsMatchTheScalarMethod(string name)
    {
        NistData data = NistData.Load(SharedData.PathOf("nist"), name);
        Problem problem = data.CreateProblem();
        foreach (double[] point in data.Starts.Append(data.Certified))
        {
            Agreement.Check(problem, point, data.Residual, data.Y.Max(Math.Abs), name);
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void CertifiedParametersGiveTheCertifiedSumOfSquares(string name)
    {
        NistData data = NistData.Load(SharedData.PathOf("nist"), name);

        // The parameters are printed to 11 digits, which is all that a fit as close as Lanczos1's can show.
        double tolerance = (1e-9 * data.SumOfSquares) + 1e-20;
        Agreement.Near(data.SumOfSquares, 2 * data.CreateProblem().Objective(data.Certified), tolerance, name);
    }
}
