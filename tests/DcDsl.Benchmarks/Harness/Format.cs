using System.Globalization;

namespace DcDsl.Benchmarks;

/// <summary>Numbers to and from text.</summary>
internal static class Format
{
    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{Digits(seconds * 1e9)} ns",
        < 1e-3 => $"{Digits(seconds * 1e6)} µs",
        < 1 => $"{Digits(seconds * 1e3)} ms",
        _ => $"{Digits(seconds)} s",
    };

    public static string Megabytes(double bytes) => $"{Digits(bytes / 1e6)} MB";

    public static string Error(double error) => error == 0 ? "0" : $"{error:0.0e0}";

    public static string Digits(double value) =>
        value < 10 ? $"{value:0.00}" : value < 100 ? $"{value:0.0}" : $"{value:N0}";

    public static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static double[] ParseAll(string line) => Array.ConvertAll(line.Split(' '), Parse);
}
