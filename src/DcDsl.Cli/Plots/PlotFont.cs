using ScottPlot;
using SkiaSharp;

namespace DcDsl.Cli.Plots;

/// <summary>
/// Gives every plot the font that ships in the tool, so that text is drawn on a machine that has none.
/// </summary>
internal sealed class PlotFont : IFontResolver
{
    private const string Name = "dcdsl";

    private static readonly SKTypeface Typeface = Install();

    /// <summary>The font for some text: the tool's own, unless the text is in a script that it lacks.</summary>
    public static string For(string text) => Typeface.ContainsGlyphs(text) ? Name : Fonts.Detect(text);

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        CreateTypeface(fontName, bold: false, italic: false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? Typeface : null;

    private static SKTypeface Install()
    {
        Fonts.FontResolvers.Insert(0, new PlotFont());
        using Stream file = typeof(PlotFont).Assembly.GetManifestResourceStream(nameof(PlotFont))!;
        return SKTypeface.FromData(SKData.Create(file));
    }
}
