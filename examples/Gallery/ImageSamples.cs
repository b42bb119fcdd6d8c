using DcDsl.Models;
using SkiaSharp;

namespace Gallery;

/// <summary>A drawn scene, spoiled in three ways.</summary>
internal static class ImageSamples
{
    private const int Width = 200;
    private const int Height = 140;

    public static void Write(string folder)
    {
        var draws = new Draws(10);
        double[] grey = Channel(colour => (0.3 * colour.Red) + (0.59 * colour.Green) + (0.11 * colour.Blue));
        double[] blurred = new double[grey.Length];
        new GaussianBlur(Width, Height, sigma: 2).Apply(grey, blurred);
        double[][] colours =
            [Channel(colour => colour.Red), Channel(colour => colour.Green), Channel(colour => colour.Blue)];

        Save("noisy.png", [Array.ConvertAll(grey, value => value + (0.1 * draws.Normal()))]);
        Save("blurred.png", [Array.ConvertAll(blurred, value => value + (0.005 * draws.Normal()))]);
        Save("speckled.png", Array.ConvertAll(colours, channel => Array.ConvertAll(channel, Speckle)));

        double Speckle(double value) => draws.Chance(0.3) ? draws.Next(2) : value;

        void Save(string name, double[][] channels)
        {
            using var bitmap = new SKBitmap(
                Width, Height, channels.Length == 1 ? SKColorType.Gray8 : SKColorType.Rgba8888, SKAlphaType.Opaque);
            Span<byte> bytes = bitmap.GetPixelSpan();
            for (int index = 0; index < bytes.Length; index++)
            {
                (int pixel, int channel) = Math.DivRem(index, bitmap.BytesPerPixel);
                bytes[index] = (byte)Math.Round(255 * Math.Clamp(channel == 3 ? 1 : channels[channel][pixel], 0, 1));
            }

            using FileStream file = File.Create(Path.Join(folder, name));
            bitmap.Encode(file, SKEncodedImageFormat.Png, 100);
        }
    }

    private static double[] Channel(Func<SKColor, double> part) =>
        [.. Enumerable.Range(0, Width * Height).Select(pixel => part(Scene(pixel % Width, pixel / Width)) / 255)];

    // A house with windows and a fence, under a sun.
    private static SKColor Scene(int x, int y) => (x, y) switch
    {
        ( >= 64 and < 78, >= 88 and < 115) => new SKColor(70, 45, 30),
        ( >= 40 and < 54 or >= 88 and < 102, >= 74 and < 88) => new SKColor(40, 70, 110),
        ( >= 30 and < 112, >= 62 and < 115) => new SKColor(235, 225, 200),
        (_, < 62) when y - 24 >= 0.75 * Math.Abs(x - 70.5) => new SKColor(170, 55, 45),
        ( >= 124, >= 92 and < 120) when x % 12 is >= 4 and < 9 => new SKColor(245, 245, 245),
        (_, >= 105) => new SKColor(70, 135, 65),
        _ when double.Hypot(x - 160, y - 34) < 17 => new SKColor(250, 220, 90),
        _ => new SKColor(110, 165, 220),
    };
}
