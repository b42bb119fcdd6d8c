using System.IO.Compression;

namespace DcDsl.Cli.Tests;

/// <summary>One table gives one fit, in whatever format it was saved.</summary>
public class FormatTests : Workspace
{
    private const string Fit = "--target crop --columns rain,share,seeds,soil,fenced --drop-missing --json";

    [Theory]
    [InlineData("plots.csv.gz")]
    [InlineData("plots.xlsx --sheet plots")]
    [InlineData("plots.parquet")]
    [InlineData("plots-zstd.parquet")]
    public void EveryFormatGivesTheResultOfTheCsvFileExactly(string file)
    {
        const string Trend = "--column crop --time date --order 2 --penalty l1 --out -";
        Outcome fit = Run($"regress fixtures/{file} {Fit}");
        Assert.Equal([5, 18], fit.Numbers("droppedRowNumbers"));
        Assert.Equal(Run($"regress fixtures/plots.csv {Fit}").Output, fit.Output);
        Assert.Equal(Run($"trend fixtures/plots.csv {Trend}").Output, Run($"trend fixtures/{file} {Trend}").Output);

        string[] words = file.Split(' ', 2);
        StandardInput = Fixture.Bytes(words[0]);
        Assert.Equal(fit.Output, Run($"regress - {words.ElementAtOrDefault(1)} {Fit}").Output);
    }

    [Theory]
    [InlineData("numbers.npy")]
    [InlineData("numbers-array.mtx")]
    [InlineData("numbers-list.mtx")]
    public void AMatrixIsATableWithNoHeader(string file)
    {
        File.WriteAllBytes(PathOf("packed"), Fixture.Packed(Fixture.Bytes(file)));
        double[] expected = Run("regress fixtures/numbers.csv --target 4 --json").Numbers("x");
        AssertClose(expected, Run($"regress fixtures/{file} --target 4 --json").Numbers("x"), 1e-10);
        AssertClose(expected, Run("regress ~/packed --target 4 --json").Numbers("x"), 1e-10);
    }

    [Theory]
    [InlineData("coordinate real symmetric\n2 2 2\n1 1 1\n2 1 2.5D+00", new double[] { 1, 2.5, 2.5, 0 })]
    [InlineData("coordinate integer skew-symmetric\n% note\n\n2 2 1\n2 1 3", new double[] { 0, -3, 3, 0 })]
    [InlineData("COORDINATE pattern general\n2 2 3\n1 2\n2 2\n1 2", new double[] { 0, 2, 0, 1 })]
    [InlineData("array real general\n2 2\n1\n2\n3\n4", new double[] { 1, 3, 2, 4 })]
    [InlineData("array real symmetric\n2 2\n1\n2\n3", new double[] { 1, 2, 2, 3 })]
    [InlineData("array real skew-symmetric\n3 3\n1\n2\n3", new double[] { 0, -1, -2, 1, 0, -3, 2, 3, 0 })]
    public void MatrixMarketFormsAreExpanded(string text, params double[] rows) =>
        Assert.Equal(rows, Reading.All($"%%MatrixMarket matrix {text}\n").Values);

    [Theory]
    [InlineData("coordinate complex general\n1 1 1\n1 1 1 1", "real numbers")]
    [InlineData("coordinate real general\n2 2 3\n1 1 1", "cut short")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1\n2 2 1", "line 4: there are more entries")]
    [InlineData("coordinate real general\n2 2 1\n3 1 1", "line 3: the row must be from 1")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1,5", "'1,5' is not a finite number")]
    [InlineData("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "one triangle")]
    [InlineData("array real general\n100000 100000\n1", "past the limit")]
    [InlineData("coordinate real general\n100000 100000 1\n1 1 1", "past the limit")]
    public void BadMatrixMarketFilesAreRefused(string text, string fault) => Assert.Contains(
        fault, Reading.Fault(() => Reading.All($"%%MatrixMarket matrix {text}\n")), StringComparison.Ordinal);

    [Fact]
    public void AListOfEntriesStaysSparseInAFit()
    {
        // As a dense table this would be past the limit.
        Write("a.mtx", "%%MatrixMarket matrix coordinate real general\n15000 15000 2\n7 1 6\n7 9 2\n");
        Outcome outcome = Run("regress ~/a.mtx --target 1 --no-intercept --penalty l1:lambda=1e-9 --json");
        Assert.Equal(3, outcome.Numbers("x")[7], 1e-4);
    }

    [Fact]
    public void AWorkbookNamesItsSheetsAndItsOwnRows()
    {
        Run("regress fixtures/plots.xlsx --target crop").AssertRefused("'Notes' is read", "--sheet", "Plots");
        Run("regress fixtures/plots.xlsx --target crop --sheet 3").AssertRefused("no sheet '3'", "Notes, Plots");
        Run("regress fixtures/plots.xlsx --target crop --sheet 2").AssertRefused("row 8, column 3 ('rain')", "#N/A");
    }

    [Theory]
    [InlineData("content.xml", 1, "OpenDocument")]
    [InlineData("a.csv", 1, "not a workbook")]
    [InlineData("xl/workbook.sharedStrings.xml", Limits.WorkbookTextBytes + 1, "past the limit")]
    public void AnArchiveIsJudgedBeforeItIsUnpacked(string part, int statedLength, string fault)
    {
        using (ZipArchive archive = ZipFile.Open(PathOf("a.xlsx"), ZipArchiveMode.Create))
        {
            archive.CreateEntry(part);
        }

        // The length is 24 bytes into the part's entry of the directory.
        byte[] file = File.ReadAllBytes(PathOf("a.xlsx"));
        BitConverter.TryWriteBytes(file.AsSpan(file.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), statedLength);
        File.WriteAllBytes(PathOf("a.xlsx"), file);
        Run("pca ~/a.xlsx --rank 1").AssertRefused(fault);
    }

    [Theory]
    [InlineData("fixtures/complex.npy", "complex")]
    [InlineData("fixtures/half.npy", "(2, 3, 4)")]
    [InlineData("samples/noisy.png", "is an image")]
    public void WhatIsNoTableIsNamed(string file, string fault) => Run($"pca {file} --rank 1").AssertRefused(fault);
}
