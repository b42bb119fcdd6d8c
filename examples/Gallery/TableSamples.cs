namespace Gallery;

/// <summary>The simulated tables. Each has a seed of its own, so that changing one leaves the others alone.</summary>
internal static class TableSamples
{
    public static void Write(string folder)
    {
        (IEnumerable<string> matrix, IEnumerable<string> intensities) = Intensities(new Draws(1));
        Save("phase-matrix.csv", matrix);
        Save("phase-intensities.csv", intensities);
        Save("sensor.csv", Sensor(new Draws(2)));
        Save("yield.csv", Yield(new Draws(3)));
        Save("messages.svm", Messages(new Draws(4)));
        Save("sensing.csv", Sensing(new Draws(5)));
        Save("level.csv", Level(new Draws(6)));
        Save("spectra.csv", Spectra(new Draws(7)));
        Save("parts-train.csv", Parts(new Draws(8), missed: 0.7));
        Save("parts-test.csv", Parts(new Draws(9), missed: 0));

        void Save(string name, IEnumerable<string> lines) =>
            File.WriteAllText(Path.Join(folder, name), string.Join('\n', lines) + "\n");
    }

    // A wave packet of 48 entries, seen through 240 intensities of which a tenth are gross errors.
    private static (IEnumerable<string> Matrix, IEnumerable<string> Intensities) Intensities(Draws draws)
    {
        double[] signal =
            [.. Enumerable.Range(0, 48).Select(i => 2 * Math.Cos(i / 2.0) * Math.Exp(-Math.Pow((i - 25) / 13.0, 2)))];
        double[][] rows = [.. Enumerable.Range(0, 240).Select(_ => draws.Normals(signal.Length))];
        return (rows.Select(Join), rows.Select(row =>
            $"{(draws.Chance(0.1) ? draws.Between(1000, 20_000) : Math.Pow(Dot(row, signal), 2)):g7}"));
    }

    // reading = 2 + 0.5·temperature, but the sensor fails for the last 12 rows, all of them hot.
    private static IEnumerable<string> Sensor(Draws draws) => Enumerable.Range(0, 60).Select(row =>
    {
        double temperature = row < 48 ? draws.Between(10, 40) : draws.Between(42, 50);
        double reading = row < 48 ? 2 + (0.5 * temperature) + (0.6 * draws.Normal()) : 8 + (1.5 * draws.Normal());
        return $"{temperature:0.0},{reading:0.00}";
    }).Prepend("temperature,reading");

    // Four of twelve correlated columns matter.
    private static IEnumerable<string> Yield(Draws draws)
    {
        double[] effects = [1.5, 0, 0, -1, 0, 0, 0.7, 0, 0, 0.5, 0, 0];
        return Enumerable.Range(0, 100).Select(_ =>
        {
            double shared = draws.Normal();
            double[] row = [.. effects.Select(_ => Math.Round(draws.Normal() + (0.6 * shared), 2))];
            return $"{Join(row)},{10 + Dot(row, effects) + draws.Normal():0.00}";
        }).Prepend("rain,sun,wind,frost,slope,clay,nitrogen,potash,lime,depth,density,altitude,yield");
    }

    // Each message holds about a tenth of 80 words. Every tenth word moves the odds, up and down in turn.
    private static IEnumerable<string> Messages(Draws draws) => Enumerable.Range(0, 600).Select(_ =>
    {
        int[] words = [.. Enumerable.Range(1, 80).Where(_ => draws.Chance(0.1))];
        double logOdds = words.Where(word => word % 10 == 5).Sum(word => word % 20 == 5 ? 3.0 : -3.0);
        string label = draws.Chance(1 / (1 + Math.Exp(-logOdds))) ? "+1" : "-1";
        return label + string.Concat(words.Select(word => $" {word}:1"));
    });

    // 60 exact measurements of 150 unknowns, of which every seventh is not 0.
    private static IEnumerable<string> Sensing(Draws draws)
    {
        double[] signal =
            [.. Enumerable.Range(1, 150).Select(i => i % 7 == 0 ? draws.Sign() * draws.Between(0.3, 3) : 0)];
        return Enumerable.Range(0, 60)
            .Select(_ => draws.Normals(signal.Length))
            .Select(row => $"{Join(row)},{Dot(row, signal):g9}")
            .Prepend(string.Concat(signal.Select((_, index) => $"x{index + 1},")) + "b");
    }

    // A broken line with three knots, noise, spikes and a gap of three weeks.
    private static IEnumerable<string> Level(Draws draws) => Enumerable.Range(0, 365).Select(day =>
    {
        double level = 20 + (0.08 * day) - (0.18 * Math.Max(day - 90, 0))
            + (0.11 * Math.Max(day - 190, 0)) + (0.12 * Math.Max(day - 290, 0));
        level += (0.5 * draws.Normal()) + (draws.Chance(0.04) ? draws.Sign() * draws.Between(5, 10) : 0);
        return $"{new DateOnly(2023, 1, 1).AddDays(day):yyyy-MM-dd},{(day is >= 130 and < 151 ? "" : $"{level:0.00}")}";
    }).Prepend("date,level");

    // Two patterns that come and go, with a tenth of the entries wrong.
    private static IEnumerable<string> Spectra(Draws draws) => Enumerable.Range(0, 60).Select(row =>
        Join(Enumerable.Range(0, 60).Select(column => Math.Round(
            (Math.Sin(row / 6.0) * Math.Cos(column / 9.0)) + (Math.Cos(row / 14.0) * Math.Sin(column / 4.0))
            + (0.01 * draws.Normal()) + (draws.Chance(0.1) ? draws.Sign() * draws.Between(1, 5) : 0),
            2))));

    // Two classes along two lines. Under a high load, a share of the worn parts are passed as sound.
    private static IEnumerable<string> Parts(Draws draws, double missed) => Enumerable.Range(0, 200).Select(row =>
    {
        bool isWorn = row % 2 == 0;
        double load = draws.Between(0, 10);
        double vibration = (isWorn ? 4 + (0.7 * load) : 2 + (0.2 * load)) + (0.4 * draws.Normal());
        bool isMissed = draws.Chance(missed) && load > 5;
        return $"{load:0.00},{vibration:0.00},{(isWorn && !isMissed ? "worn" : "sound")}";
    }).Prepend("load,vibration,state");

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private static string Join(IEnumerable<double> values) => string.Join(',', values.Select(value => value + 0.0));
}
