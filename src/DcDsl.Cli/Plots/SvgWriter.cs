using System.Text;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace DcDsl.Cli.Plots;

/// <summary>Records a drawing as SVG through Skia, and mends what viewers would get wrong in that.</summary>
internal static class SvgWriter
{
    public static void Write(Stream stream, SKSizeI size, Action<SKCanvas> draw)
    {
        using var recorded = new MemoryStream();
        using (var text = new SKManagedWStream(recorded))
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size), text))
        {
            draw(canvas);
        }

        recorded.Position = 0;
        XElement svg = XElement.Load(recorded);
        XNamespace space = svg.Name.Namespace;
        svg.SetAttributeValue("viewBox", $"0 0 {size.Width} {size.Height}");

        // Clearing a panel to nothing is recorded as a black rectangle of the whole size.
        svg.Descendants(space + "rect")
            .Where(rect => rect.Attribute("fill") is null && (double?)rect.Attribute("width") == size.Width).Remove();
        foreach (XElement text in svg.Descendants(space + "text"))
        {
            // A list of places may not end in a comma.
            text.Attribute("x")?.Value = text.Attribute("x")!.Value.TrimEnd(',', ' ');
            text.Attribute("y")?.Value = text.Attribute("y")!.Value.TrimEnd(',', ' ');
            text.Attribute("font-family")?.Value += ", Arial, Helvetica, sans-serif";
            text.Value = text.Value.Trim();
        }

        using var writer = XmlWriter.Create(
            stream, new XmlWriterSettings { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        svg.Save(writer);
    }
}
