using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;

namespace DcDsl.Cli.Images;

/// <summary>Reads all pages of a TIFF file as the numbers that it stores, with no scaling or turning.</summary>
internal static class TiffStack
{
    /// <summary>An array of (pages, height, width), with a fourth index if a pixel has several samples.</summary>
    public static NumberArray Read(InputFile file)
    {
        using var tiff = new TiffFile(file);
        List<TiffPage> pages = [];
        foreach (TiffPage page in tiff.Pages())
        {
            pages.Add(page);
            if (Size(page) != Size(pages[0]))
            {
                throw new InputException(
                    $"{file.Name}: page {pages.Count} is {Size(page)}, but page 1 is {Size(pages[0])}.");
            }

            if (pages.Count * page.Numbers > Limits.Cells)
            {
                throw new InputException($"{file.Name} is past the limit of {Limits.Cells:N0} numbers.");
            }
        }

        (int width, int height, int samples, _, _) = pages[0];
        int length = width * height * samples;
        double[] values = GC.AllocateUninitializedArray<double>(pages.Count * length);
        foreach ((int index, TiffPage page) in tiff.Pages().Index())
        {
            tiff.Read(page, values.AsSpan(index * length, length));
        }

        return new NumberArray(
            samples == 1 ? [pages.Count, height, width] : [pages.Count, height, width, samples], values);
    }

    private static string Size(TiffPage page) =>
        $"{page.Width} × {page.Height}{(page.Samples == 1 ? "" : $" × {page.Samples}")}";
}
