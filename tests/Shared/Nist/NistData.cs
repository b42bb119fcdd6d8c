using System.Globalization;

namespace DcDsl.Testing.Nist;

/// <summary>One of NIST's nonlinear regression data sets.</summary>
/// <param name="Name">The name of its file, less the extension.</param>
/// <param name="X">One column for each predictor.</param>
/// <param name="Y">The observations.</param>
/// <param name="Starts">The far start, then the near one.</param>
/// <param name="Certified">The certified parameters.</param>
/// <param name="Deviations">Their certified standard deviations.</param>
/// <param name="SumOfSquares">The certified residual sum of squares, which is twice the problem's objective.</param>
internal sealed record NistData(
    string Name,
    double[][] X,
    double[] Y,
    double[][] Starts,
    double[] Certified,
    double[] Deviations,
    double SumOfSquares)
{
    private const int HeaderLines = 60;

    public static IEnumerable<string> Names => NistModel.ByName.Keys;

    public static NistData Load(string folder, string name)
    {
        string[][] lines =
        [
            .. File.ReadLines(Path.Combine(folder, name + ".dat"))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];
        string[][] parameters = [.. lines.Where(words => words is [['b', ..], "=", _, _, _, _])];
        string[][] rows = [.. lines.Skip(HeaderLines).Where(words => words.Length > 0)];
        return new(
            name,
            [.. Enumerable.Range(1, rows[0].Length - 1).Select(column => Column(rows, column))],
            Column(rows, 0),
            [Column(parameters, 2), Column(parameters, 3)],
            Column(parameters, 4),
            Column(parameters, 5),
            Column(lines.Where(words => words is ["Residual", "Sum", ..]), 4).Single());
    }

    /// <summary>A new least-squares problem on this data.</summary>
    public Problem CreateProblem() => NistModel.ByName[Name].CreateProblem(this);

    /// <summary>The residual of one row, from the plain scalar method.</summary>
    public double Residual(double[] parameters, int row) => NistModel.ByName[Name].Residual(this, parameters, row);

    private static double[] Column(IEnumerable<string[]> rows, int index) =>
        [.. rows.Select(words => double.Parse(words[index], CultureInfo.InvariantCulture))];
}
