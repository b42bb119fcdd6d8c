using System.Xml.Linq;

namespace DcDsl.Benchmarks;

/// <summary>Draws rates of success against the share of outliers, as SVG.</summary>
internal static class SuccessChart
{
    private const int Left = 60, Top = 40, Width = 480, Height = 240;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours = ["#0072B2", "#D55E00"];

    public static void Save(string path, string title, double[] shares, params (string Name, double[] Rates)[] curves)
    {
        double X(double share) => Left + Math.Round(Width * share / shares[^1]);
        static double Y(double rate) => Top + Math.Round(Height * (1 - rate));
        XElement chart = Element(
            "svg", ("width", Left + Width + 30), ("height", Top + Height + 80), ("font-family", "sans-serif"),
            ("font-size", 13), ("text-anchor", "middle"));
        chart.Add(
            Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")),
            Text(title, Left + (Width / 2), 22),
            Text("outliers", Left + (Width / 2), Y(0) + 40),
            shares.Select(share => Text($"{100 * share:0}%", X(share), Y(0) + 20)));
        for (double rate = 0; rate <= 1; rate += 0.25)
        {
            chart.Add(
                Element("path", ("d", $"M{Left} {Y(rate)}h{Width}"), ("stroke", "#DDDDDD")),
                Text($"{100 * rate:0}%", Left - 26, Y(rate) + 4));
        }

        foreach ((int k, (string name, double[] rates)) in curves.Index())
        {
            string points = string.Join(' ', shares.Zip(rates, (share, rate) => $"{X(share)},{Y(rate)}"));
            chart.Add(
                Element(
                    "polyline", ("points", points), ("fill", "none"), ("stroke", Colours[k]), ("stroke-width", 2.5),
                    ("stroke-dasharray", k == 0 ? "none" : "7 5")),
                Text(name, Left + (Width * (k + 0.5) / curves.Length), Y(0) + 64, Colours[k]));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, $"{chart}\n");
    }

    private static XElement Text(string words, double x, double y, string colour = "black")
    {
        XElement text = Element("text", ("x", x), ("y", y), ("fill", colour));
        text.Value = words;
        return text;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}
