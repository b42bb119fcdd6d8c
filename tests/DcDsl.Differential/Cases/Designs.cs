namespace DcDsl.Differential.Cases;

/// <summary>A matrix of features, and for each row a score of about unit size that its columns can explain.</summary>
internal sealed record Design(RowMatrix Features, double[] Scores);

/// <summary>Draws matrices with awkward columns.</summary>
internal static class Designs
{
    /// <summary>How often a dense shape is many times its usual size.</summary>
    private const double LargeShare = 0.05;

    /// <summary>A sparse row's columns lie this close together, which keeps the oracle's factors sparse.</summary>
    private const int Band = 12;

    /// <summary>Higher powers are dependent to within rounding, so that their optimum means nothing.</summary>
    private const int HighestPower = 8, HighestPowerOfYear = 4;

    /// <summary>A longer table has several rows for each year.</summary>
    private const int MostYears = 60;

    public static Design Make(Draw draw, Recipe recipe) =>
        recipe.Shape == Shape.Thousands ? Thousands(draw, recipe.Quirk) : Small(draw, recipe);

    private static Design Small(Draw draw, Recipe recipe)
    {
        (int n, int p) = Dimensions(draw, recipe.Shape);
        double fill = recipe.Storage == Storage.Sparse ? draw.Of(0.3, 0.6, 1) : 1;
        double[][] columns =
            Table(p, j => Table(n, i => i == j % n || draw.Chance(fill) ? Entry(draw, recipe.Quirk) : 0));

        // The scores come from the columns while these are still well scaled.
        Relate(draw, recipe.Quirk, columns);
        double[] truth = Truth(draw, recipe.Quirk, p, Math.Max(2, n / 4));
        double[] scores = Table(n, i => Enumerable.Range(0, p).Sum(j => columns[j][i] * truth[j]));
        Distort(draw, recipe.Quirk, columns);
        return new(RowMatrix.From(p, Table(n, i => columns.Select((column, j) => (j, column[i])))), scores);
    }

    private static (int Rows, int Columns) Dimensions(Draw draw, Shape shape)
    {
        bool large = draw.Chance(LargeShare);
        int side = shape == Shape.Tall
            ? (large ? draw.Between(15, 40) : draw.Between(2, 12))
            : (large ? draw.Between(50, 100) : draw.Between(8, 36));
        return shape switch
        {
            Shape.Tall => (large ? draw.Between(1000, 3000) : draw.Between(12 + (4 * side), 250), side),
            Shape.Square => (side + draw.Between(-2, 6), side),
            _ => (side, side * (large ? draw.Between(5, 11) : draw.Between(2, 4))),
        };
    }

    /// <summary>Makes some columns depend on each other.</summary>
    private static void Relate(Draw draw, Quirk quirk, double[][] columns)
    {
        int n = columns[0].Length, p = columns.Length;
        switch (quirk)
        {
            case Quirk.Powers or Quirk.Years:
                int degree = Math.Min(p, draw.Between(2, quirk == Quirk.Years ? HighestPowerOfYear : HighestPower));
                Powers(columns, degree, Table(n, i => (i + 1.0) / n));
                break;
            case Quirk.NearCopies or Quirk.Copies:
                double apart = quirk == Quirk.Copies ? 0 : draw.Decade(-9, -3);
                for (int copies = draw.Between(1, Math.Min(4, p / 2)), j = 0; j < copies; j++)
                {
                    double factor = draw.Of(1.0, 1, -1, 2);
                    columns[p - 1 - j] = [.. columns[j].Select(value => (factor * value) + (apart * draw.Normal()))];
                }

                break;
            case Quirk.Dummies:
                for (int levels = Math.Clamp(p - draw.Between(1, 3), 2, n), j = 0; j < levels; j++)
                {
                    columns[j] = Table(n, i => i % levels == j ? 1.0 : 0);
                }

                break;
        }
    }

    /// <summary>Gives some columns the offsets and units that real tables have.</summary>
    private static void Distort(Draw draw, Quirk quirk, double[][] columns)
    {
        int n = columns[0].Length, p = columns.Length;
        switch (quirk)
        {
            case Quirk.Powers or Quirk.Years:
                // Powers of a number that ends at 1 end at 1.
                int degree = columns.TakeWhile(column => column[^1] == 1).Count();
                double span = draw.Of(1, 20, 100), first = draw.Of(1900, 1960, 2000);
                double[] years = Table(n, i => first + (i * Math.Min(n, MostYears) / n));
                Powers(columns, degree, quirk == Quirk.Years ? years : Table(n, i => span * (i + 1) / n));
                break;
            case Quirk.Offsets:
                (double origin, double step) = draw.Of((1e4, 1.0), (1e6, 1), (1.7e9, 1), (1.7e9, 86400), (1.7e12, 60));
                columns[0] = Table(n, i => origin + (step * (i + Math.Round(n * columns[0][i]))));
                if (draw.Chance(0.4))
                {
                    columns[1] = Table(n, i => columns[0][i] + Math.Round(3 * (3 + columns[1][i])));
                }

                break;
            case Quirk.Dummies when p > 2:
                columns[^1] = [.. columns[^1].Select(value => 5e4 * (1 + (0.3 * value)))];
                break;
            case Quirk.Units:
                for (int reach = draw.Of(2, 4, 6), j = 0; j < p; j++)
                {
                    double unit = draw.Decade(-reach, reach);
                    columns[j] = [.. columns[j].Select(value => unit * value)];
                }

                break;
            case Quirk.Wild:
                for (int count = draw.Between(1, 3); count > 0; count--)
                {
                    draw.Of(columns)[draw.Between(0, n - 1)] = draw.Normal() * draw.Decade(3, 8);
                }

                break;
        }
    }

    private static void Powers(double[][] columns, int degree, double[] t)
    {
        for (int j = 0; j < degree; j++)
        {
            columns[j] = j == 0 ? t : [.. columns[j - 1].Zip(t, (power, value) => power * value)];
        }
    }

    private static Design Thousands(Draw draw, Quirk quirk)
    {
        int p = draw.Between(1000, 2500);
        int n = (int)(p * (quirk == Quirk.Dummies ? draw.Of(2, 3) : draw.Of(0.5, 1.5, 2.5)));
        (int Column, double Value)[][] rows = Table(n, i => quirk == Quirk.Dummies ? DummyRow(i) : BandRow(i));
        double[] truth = Truth(draw, quirk, p, p / 2);
        double[] scores = [.. rows.Select(row => row.Sum(entry => entry.Value * truth[entry.Column]))];
        double[] units = Table(p, j => quirk switch
        {
            Quirk.Units => draw.Decade(-3, 3),
            Quirk.Dummies when j == p - 1 => 5e4,
            _ => 1,
        });
        var features = RowMatrix.From(
            p, rows.Select(row => row.Select(entry => (entry.Column, entry.Value * units[entry.Column]))));
        return new(features, scores);

        (int, double)[] DummyRow(int i) => [(i % (p - 1), 1), (p - 1, 1 + (0.3 * draw.Normal()))];

        (int, double)[] BandRow(int i) =>
        [
            .. Table(4, _ => (i * (p - Band) / n) + draw.Between(0, Band)).Distinct().Order()
                .Select(j => (j, Entry(draw, quirk))),
        ];
    }

    private static double Entry(Draw draw, Quirk quirk) => quirk == Quirk.Ties ? draw.Between(-2, 2) : draw.Normal();

    /// <summary>Coefficients of which about a given number are nonzero, the first two always.</summary>
    private static double[] Truth(Draw draw, Quirk quirk, int length, int active) =>
        Table(length, j => j < 2 || draw.Chance(Math.Min(0.6, (double)active / length)) ? Entry(draw, quirk) : 0);

    private static T[] Table<T>(int length, Func<int, T> entry) => [.. Enumerable.Range(0, length).Select(entry)];
}
