using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Tests;

/// <summary>What the adaptive method asks of a map L: Lp, LᵀWL and its diagonal.</summary>
[EveryWidth]
public class MapCurvatureTests
{
    public static TheoryData<string> Names => MapCase.Names;

    [Theory, MemberData(nameof(Names))]
    public void ImageGramAndDiagonalAgreeWithTheEntries(string name)
    {
        bool isTall = name.Split(' ')[0] is not ("identity" or "order" or "grid");
        foreach (int length in new[] { 1, 7, 8, 9, isTall ? 300 : 17 })
        {
            var random = new Random(length);
            var map = new MapCase(name, length);
            (RowMap actual, double[][] table) = Position(map);
            double[] direction = random.Uniform(map.Unknowns), weights = random.Weights(map.Rows);
            double[][] columns = Plain.Transpose(table);
            double tolerance = name == "custom" ? 1e-5 : 1e-10;
            Column w = Column.CopyOf(weights), p = Column.CopyOf(direction);
            Column image = Column.Ones(map.Rows), diagonal = Column.Ones(map.Unknowns);
            var gram = new SymmetricMatrix(map.Unknowns);

            actual.Image(p, image);
            Jacobian entries = new Jacobian(actual).Store();
            entries.AddGram(w, gram);
            entries.AddGram(w, gram);
            actual.ColumnSquares(w, false, diagonal);

            Expect.Close(Plain.Apply(table, direction), image.Span.ToArray(), tolerance, "image");
            for (int j = 0; j < map.Unknowns; j++)
            {
                double[] expected = Plain.Apply(columns, Plain.Multiply(weights, columns[j]));
                Expect.Close(Plain.Scale(2, expected[..(j + 1)]), gram.Row(j).Span.ToArray(), tolerance, $"row {j}");

                // With no entries at hand, the diagonal is an estimate from a few random products.
                double factor = name.Split(' ')[0] is "operator" or "custom" ? 8 : 1 + 1e-10;
                Assert.InRange(diagonal[j], expected[j] / factor, expected[j] * factor);
            }

            Array.ForEach([w, p, image, diagonal], column => column.KeepAlive());
        }
    }

    private static (RowMap Map, double[][] Table) Position(MapCase map)
    {
        Problem problem = map.Build(new CappedL1());
        problem.Objective(map.Start);
        double[][] table = [.. map.Entries(map.Start).Select(entry => MapCase.Transpose([entry], [1], map.Unknowns))];
        return (problem.Terms[0].Map, table);
    }
}
