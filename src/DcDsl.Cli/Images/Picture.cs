namespace DcDsl.Cli.Images;

/// <summary>An upright image as stored values from 0 to 1, with no colour conversion.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">Rows.</param>
/// <param name="Channels">Grey, or red, green and blue; each row by row.</param>
internal sealed record Picture(int Width, int Height, double[][] Channels)
{
    /// <summary>The opacity of each pixel, or null if all are opaque.</summary>
    public double[]? Alpha { get; init; }

    /// <summary>Whether the file had 16 bits a sample.</summary>
    public bool IsDeep { get; init; }

    /// <summary>Whether the samples are the file's own numbers, which have no range to be scaled by.</summary>
    public bool IsReal { get; init; }

    /// <summary>Whether those are far from 0..1. Noise alone may take an image a little beyond.</summary>
    public bool IsBeyondRange => IsReal && Channels.Any(channel => channel.Any(value => value is < -1 or > 2));

    public Resolution? Resolution { get; init; }

    /// <summary>The channels, and then the opacity if there is one.</summary>
    public double[][] Planes => Alpha is null ? Channels : [.. Channels, Alpha];

    /// <summary>The PNG chunks that say what colours the values stand for, to be written back as they are.</summary>
    public IReadOnlyList<PngChunk> ColourChunks { get; init; } = [];

    /// <summary>The nearest sample from 0 to <paramref name="largest"/>.</summary>
    public static int Quantise(double value, int largest) => (int)((Math.Clamp(value, 0, 1) * largest) + 0.5);

    /// <summary>One channel if all are the same, as under a palette of greys. It can have no RGB profile.</summary>
    public Picture AsGreyIfItIs() => Channels.All(channel => channel.AsSpan().SequenceEqual(Channels[0]))
        ? this with { Channels = Channels[..1], ColourChunks = [.. ColourChunks.Where(chunk => chunk.Type != "iCCP")] }
        : this;

    /// <summary>Red, green, blue and alpha of each pixel, a byte each.</summary>
    public byte[] ToRgba()
    {
        byte[] bytes = new byte[4 * Width * Height];
        for (int pixel = 0; pixel < Width * Height; pixel++)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                bytes[(4 * pixel) + channel] = (byte)Quantise(Channels[channel % Channels.Length][pixel], 255);
            }

            bytes[(4 * pixel) + 3] = (byte)Quantise(Alpha?[pixel] ?? 1, 255);
        }

        return bytes;
    }
}
