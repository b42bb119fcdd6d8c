using System.Globalization;
using Blocks;

namespace DcDsl.Benchmarks;

/// <summary>The 16 image pairs, each from the identity. Times are totals, with set-up.</summary>
internal static class HomographyRow
{
    private const int AllowedLosses = 1, Parameters = 8;

    public static void Run(Session session)
    {
        string[] files = [.. Directory.GetFiles(Locations.Shared("data/homography"), "*.csv").Order()];
        double[][][] pairs = [.. files.Take(session.Size(files.Length, 2)).Select((file, k) => Load(session, file, k))];
        Contender OpenCv(string name, string method) =>
            Peer.Python(session, $"OpenCV {name}", "homography.py", method, $"{pairs.Length}");

        Race race = new(session, new(0, answer => (0, $"mean objective {Score(answer).Average():F2}")));
        Entry ours = race.Enter(Contender.Ours(options => Sample.Time(() => [.. pairs.SelectMany(pair =>
        {
            double[] h = Homography.Identity;
            Create(pair).Search(h, options);
            return h;
        })])));
        Entry ransac = race.Enter(OpenCv("RANSAC", "RANSAC")), magsac = race.Enter(OpenCv("MAGSAC++", "USAC_MAGSAC"));
        race.Run();

        int losses = magsac.Skipped is null ? Score(ours.Answer).Zip(Score(magsac.Answer)).Count(IsHigher) : 0;
        string work = $"{pairs.Length} homographies, {losses} above MAGSAC++'s objective";
        session.Report.Compare(work, ours, ransac, target: 1, asAccurate: losses <= AllowedLosses);
        session.Report.Compare(work, ours, magsac, target: 0);

        IEnumerable<double> Score(double[] answer) =>
            pairs.Zip(answer.Chunk(Parameters), (pair, h) => Create(pair).Objective(h));

        static bool IsHigher((double Ours, double Theirs) both) => both.Ours > both.Theirs * (1 + 1e-9);
    }

    private static Homography Create(double[][] columns) => new(columns[0], columns[1], columns[2], columns[3]);

    /// <summary>The columns x, y, u and v of the rows that are not for checking.</summary>
    private static double[][] Load(Session session, string file, int number)
    {
        double[][] rows =
        [
            .. from line in File.ReadLines(file).Skip(1)
               let cells = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
               where cells[4] == 0
               select cells[..4],
        ];
        session.Share($"pair{number}", [.. rows.SelectMany(row => row)]);
        return [.. Enumerable.Range(0, 4).Select(k => Array.ConvertAll(rows, row => row[k]))];
    }
}
