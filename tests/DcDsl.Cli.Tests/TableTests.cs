using System.Text;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Tests;

public class TableTests
{
    private const string Unnamed = "column1|column2";

    private static readonly double[] Clean = [1.5, -2, 3, 4.25, 1234.5, 6];

    [Theory]
    [InlineData("a,b\n1.5,-2\n3,4.25\n1234.5,6\n")]
    [InlineData("a,b\r\n1.5,-2\r\n3,4.25\r1234.5,6")]
    [InlineData("a\tb\n1.5\t-2\n3\t4.25\n1234.5\t6\n")]
    [InlineData("a|b\n1.5|-2\n3|4.25\n1234.5|6\n")]
    [InlineData("  a     b\r\n  1.5 -2\r\n 3\t 4.25\r\n1234.5   6 \r\n")]
    [InlineData("a;b\n1,5;-2\n3;4,25\n1234,5;6\n")]
    [InlineData("a b\n1,5 -2\n3 4,25\n1234,5 6\n")]
    [InlineData("a;b\n1,5;\u22122\n3;4,25\n1.234,5;6\n")]
    [InlineData("a;b\n1,5;-2\n3;4,25\n1\u00A0234,5;6\n")]
    [InlineData("a,b\n\"1,5\",-2\n3,\"4,25\"\n\"1234,5\",6\n")]
    [InlineData("a,b\n1.5,-2\n３,4.25\n\"1,234.5\",+6.\n")]
    [InlineData("a b\n15e-1 -2\n3 .425D+01\n1234.5 6\n")]
    [InlineData("\"a\", \"b\" \n \" 1.5\" , -2\n3 ,\"4.25\"\n1234.5,\t6\n")]
    [InlineData("\n\na,b\n\n1.5,-2\n  \n3,4.25\n,\n1234.5,6\n\n,\n")]
    [InlineData("a,b,\n1.5,-2,\n3,4.25,\n1234.5,6,\n")]
    [InlineData("Results, March 2024\n\na,b\n1.5,-2\n3,4.25\n1234.5,6\n")]
    [InlineData("Results,\nRows:,3\na,b\n1.5,-2\n3,4.25\n1234.5,6\n")]
    [InlineData("Some results\na b\n1.5 -2\n3 4.25\n1234.5 6\n")]
    [InlineData("sep=;\na;b\n1,5;-2\n3;4,25\n1234,5;6\n")]
    [InlineData("```csv\na,b\n1.5,-2\n3,4.25\n1234.5,6\n```\n")]
    [InlineData("# made by hand\n# a b\n1.5 -2\n# 7 7\n3 4.25\n1234.5 6\n")]
    [InlineData("date,a,b\n31 Jan 2024,1.5,-2\n1 Feb 2024,3,4.25\n2 Feb 2024,1234.5,6\n")]
    [InlineData("date;a;b\n31.01.2024;1,5;-2\n01.02.2024;3;4,25\n02.02.2024;1234,5;6\n")]
    [InlineData("\"\",a,b\n\"1\",1.5,-2\n\"2\",3,4.25\n\"3\",1234.5,6\n")]
    [InlineData("\"a\" \"b\"\n\"New York\" 1.5 -2\n\"Oslo\" 3 4.25\n\"Rome\" 1234.5 6\n")]
    [InlineData("a b\n1 1.5 -2\n2 3 4.25\n3 1234.5 6\n")]
    [InlineData("a,note,b\n1.5,\"x;y, \"\"z\"\"\nmore\",-2\n3,,4.25\n1234.5,ok,6\n")]
    [InlineData("size,a,b\n5\" disk,1.5,-2\n3\" disk,3,4.25\ntape,1234.5,6\n")]
    [InlineData("\"size\",a,b\n5\" disk,1.5,-2\n\"3\"\", thin\",3,4.25\n8\" x 2\",1234.5,6\n")]
    [InlineData("a,b\n150%,-$2\n300 %,$4.25\n123450%,$6.00\n")]
    [InlineData("a;b\n150,0\u00A0%;(2,00 €)\n300 %;4,25 €\n123.450,0 %;6 €\n")]
    [InlineData("date,a,b\n,kg,-\n2024-01-01,1.5,-2\n2024-01-02,3,4.25\n2024-01-03,1234.5,6\n")]
    [InlineData(",Unnamed: 0.1,Unnamed: 0,a,b\n0,0,0,1.5,-2\n1,1,1,3,4.25\n2,2,2,1234.5,6\n")]
    [InlineData("Date,a,b\n45301,1.5,-2\n45302,3,4.25\n45303,1234.5,6\n")]
    [InlineData("#,a,b\n1,1.5,-2\n2,3,4.25\n3,1234.5,6\n")]
    [InlineData("day,a,b\nmon,1.5,-2\n########,3,4.25\n#####\nwed,1234.5,6\n")]
    [InlineData("2024-03-01,,\nday,a,b\n2024-01-01,1.5,-2\n2024-01-02,3,4.25\n2024-01-03,1234.5,6\n")]
    [InlineData("1.5,-2\n3,4.25\n1234.5,6\n", Unnamed)]
    [InlineData("Title\n1.5 -2\n3 4.25\n1234.5 6\n", Unnamed)]
    [InlineData("1,5;-2\n3;4,25\n1234,5;6\n", Unnamed)]
    public void EveryFormGivesTheCleanValues(string text, string names = "a|b")
    {
        (string found, double[] values) = Reading.All(text);
        Assert.Equal(names, found);
        Assert.Equal(Clean, values);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void EncodingsAreFound(string name, bool hasMark)
    {
        Encoding encoding = TextEncodings.Named(name);
        byte[] bytes =
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("Größe,€\n1.5,-2\n3,4.25\n1234.5,6\n")];
        Assert.Equal("Größe|€", Reading.All(bytes).Names);
        Assert.Equal(Clean, Reading.All(bytes).Values);
    }

    [Fact]
    public void AStrayByteDoesNotGarbleTheRest() =>
        Assert.Equal("Größe", Reading.All([.. "n,Größe\nx"u8, 0xEB, .. ",1\ny,2\n"u8]).Names);

    [Theory]
    [InlineData(3)]
    [InlineData(29_000)]
    public void AWesternLetterOrABareQuoteReadsTheSameAnywhere(int row)
    {
        string text = "\"name\",a\n" + string.Concat(
            Enumerable.Range(0, 30_000).Select(index => $"{(index == row ? "café 5\"" : "plain")},{index}\n"));
        using var table = new Table(Reading.Source(TextEncodings.Western.GetBytes(text)), new(), Reading.Quiet);
        table.Read(new Selection(table.NumericColumns()));
        Assert.Equal((30_000, "café 5\""), (table.Rows, table.RowNames![row]));
    }

    [Theory]
    [InlineData("a\n12.3%\n0\n-0.7%\n", new double[] { 0.123, 0, -0.007 })]
    [InlineData("a\nTrue\nFALSE\ntrue\n", new double[] { 1, 0, 1 })]
    [InlineData("a\nWAHR\nFALSCH\nFALSCH\n", new double[] { 1, 0, 0 })]
    public void PercentagesAndTruthsAreNumbers(string text, params double[] values) =>
        Assert.Equal(values, Reading.All(text).Values);

    [Theory]
    [InlineData("Ｃafe\u0301", "CAFÉ", true)]
    [InlineData("e\u0323\u0302", "ệ", true)]
    [InlineData("ｶﾞｽ", "ガス", true)]
    [InlineData("\u1112\u1161\u11AB", "한", true)]
    [InlineData("cafe", "café", false)]
    public void SpellingNeedsNoIcu(string first, string second, bool areSame) =>
        Assert.Equal(areSame, new HashSet<string>([first], Spelling.Comparer).Contains(second));

    [Fact]
    public void AnotherCodePageCanBeNamed()
    {
        Encoding cyrillic = TextEncodings.Named("1251");
        Assert.Equal(
            "вес|рост", Reading.All(cyrillic.GetBytes("вес,рост\n1,2\n"), new() { Encoding = cyrillic }).Names);
    }

    [Theory]
    [InlineData("", "t.csv is empty")]
    [InlineData("a,b\n", "t.csv has no rows")]
    [InlineData("PK\u0003\u0004\0\0\0", "damaged")]
    [InlineData("\n%%MatrixMarket matrix array real general\n1 1\n1\n", "must then begin")]
    [InlineData("BZh9\0\0\0", "not a text file")]
    [InlineData("a,b\n1,2\n\n3,\n", "t.csv, line 4, column 2 ('b'): the cell is empty")]
    [InlineData("a,b\n1,2\nabc,4\n5,6\n", "line 3, column 1 ('a'): 'abc' is not a number")]
    [InlineData("a,b\n1,about 2\n3,4\n5,6\n", "line 2, column 2")]
    [InlineData("abc,2\n3,4\n5,6\n", "line 1, column 1")]
    [InlineData("about 7.15\n7.2\n7.3\n", "line 1, column 1")]
    [InlineData("about 7.15\n7.2\n7.3\n7.4\n7.5\n7.6\n", "line 1, column 1")]
    [InlineData("7.15*\n7.2\n7.3\n", "line 1, column 1")]
    [InlineData("2024-01-01,x\n2024-01-02,1\n2024-01-03,2\n", "line 1, column 2")]
    [InlineData("a,b\n1,2\n#####,4\n5,6\n", "line 3, column 1 ('a'): '#####' is not a number")]
    [InlineData("a,notes\n1,\n2,\n", "The whole column looks empty")]
    [InlineData("NaN\n1\n2\n", "line 1, column 1")]
    [InlineData("a\nabc\n1\n2\n", "line 2, column 1")]
    [InlineData("day,a\nmon,abc\ntue,1\nwed,2\n", "line 2, column 2")]
    [InlineData("a,b\nkg,m\n1,2\n3,4\n", "line 2, column 1")]
    [InlineData("a,b\n1,2\n3,4\na,b\n5,6\n", "line 4, column 1")]
    [InlineData("a,b\n#N/A,2\n3,4\n", "line 2, column 1")]
    [InlineData("a,b\n1,inf\n3,4\n", "'inf' is not a number")]
    [InlineData("a,b\n1,1e999\n", "too large")]
    [InlineData("a,b\n1,5%\n2,7\n", "'7' has no %")]
    [InlineData("a,b\n1,5\n2,7%\n", "'7%' has a %")]
    [InlineData("a,b\n1,$5\n2,7 €\n", "another currency")]
    [InlineData("a,b\n1,5\n2,TRUE\n", "'TRUE' is not a number")]
    [InlineData("a,b\n1,\n2,\n", "line 2, column 2")]
    [InlineData("a,b\n1,2\n3\n4,5\n", "line 3, column 2 ('b'): the row has 1 cell, but the header has 2")]
    [InlineData("a,b\n1,2\n3,4,5\n6,7\n", "line 3, column 3")]
    [InlineData("a,b\n9,5,2,5\n3,5,4,5\n", "line 2, column 3")]
    [InlineData("a,b\n\"1,234\",2\n\"5,678\",4\n", "'1,234' is ambiguous")]
    [InlineData("a;b\n1.234;2\n5.678;4\n", "'1.234' is ambiguous")]
    [InlineData("a;b\n1,5;2\n1.234;4\n", "'1.234' is ambiguous")]
    [InlineData("a;b\n1,5;2\n2,5;3\n3.5;4\n", "line 4, column 1 ('a'): '3.5' has a decimal point")]
    [InlineData("n,a\n\"x\ny\",1\nz,?\n", "line 4, column 2")]
    [InlineData("\"n\",a\nw,0\n\"5 x,1\n7\" y,2\n", "line 3, column 1: a quote is not closed")]
    [InlineData("n,a\nx,1\ny,2\nTotal,3\n", "line 4: the last row, 'Total', looks like totals")]
    public void FaultsNameTheirPlace(string text, string message) =>
        Assert.Contains(message, Reading.Fault(() => Reading.All(text)), StringComparison.Ordinal);

    [Fact]
    public void AStatedDecimalMarkSettlesAnAmbiguousCell()
    {
        Assert.Equal([1234, 2], Reading.All("a;b\n1.234;2\n", new() { DecimalMark = ',' }).Values);
        Assert.Equal([1.234, 2], Reading.All("a;b\n1.234;2\n", new() { DecimalMark = '.' }).Values);
    }

    [Fact]
    public void ALoneCommaIsADecimalMarkOnlyWhereSomethingShowsIt()
    {
        var series = new ReadOptions { ExpectsOneColumn = true };
        Assert.Equal([7.15, 7.2], Reading.All("price\n7,15\n7,2\n", series).Values);
        Assert.Equal([7.15, 7.05], Reading.All("7,15\n7,05\n", series).Values);
        Assert.Equal([7.15, 7.2], Reading.All("7,15\n7,2\n", series with { DecimalMark = ',' }).Values);
        Assert.Equal([7, 15, 7, 2], Reading.All("a,b\n7,15\n7,2\n", series).Values);
        Assert.Contains("ambiguous", Reading.Fault(() => Reading.All("7,15\n7,2\n", series)), StringComparison.Ordinal);
    }

    [Fact]
    public void GapsAreMissingValuesButNotBlankLines() =>
        Assert.Equal([1, double.NaN, double.NaN, 2], Reading.All("a\n1\nNA\n\n\"\"\n2\n", gaps: true).Values);

    [Theory]
    [InlineData("2024-01-01,\n2024-01-02,1\n2024-01-03,2\n")]
    [InlineData("01.01.2024;NA\n02.01.2024;1\n03.01.2024;2\n")]
    [InlineData("9:30,\n9:45,1\n10:00,2\n")]
    [InlineData("Oslo,NA\nRome,1\nBern,2\n")]
    public void AGapInTheFirstRowIsNotATitle(string text) =>
        Assert.Equal([double.NaN, 1, 2], Reading.All(text, gaps: true).Values);

    [Fact]
    public void WithNoHeaderTheFirstRowIsData() => Assert.Contains(
        "line 1, column 1",
        Reading.Fault(() => Reading.All("a,b\n1,2\n3,4\n", new() { HasHeader = false })),
        StringComparison.Ordinal);

    [Fact]
    public void NumbersCanBeNames()
    {
        Assert.Equal("y|400|410", Reading.All("y,400,410\n1,2,3\n", new() { KnownNames = ["Y"] }).Names);
        Assert.Equal("400|410", Reading.All("400,410\n2,3\n", new() { HasHeader = true }).Names);
        Assert.Equal([0.5, 1, 2], Reading.All("0,1,2\n0.5,1,2\n").Values);
        Assert.Equal([0, 1, 2, 3, 4, 5], Reading.All("0,1,2\n3,4,5\n").Values);
    }

    [Theory]
    [InlineData(',', "\n")]
    [InlineData(' ', "\r\n")]
    [InlineData(';', "\r")]
    public void LinesAreCountedPastTheSample(char separator, string end)
    {
        string text = $"é{separator}b{end}" + string.Concat(
            Enumerable.Range(0, 60_000).Select(row => $"{row}{separator}0.5{end}"));
        Assert.Equal(Enumerable.Range(0, 60_000).SelectMany(row => new[] { row, 0.5 }), Reading.All(text).Values);
        Assert.Contains(
            "line 60002, column 2", Reading.Fault(() => Reading.All($"{text}1{separator}x")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFilePastTheCellLimitIsRefusedBeforeAnyCellIsKept(bool isPacked)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("1,2\n", 100)));
        TableSource source = Reading.Source(isPacked ? Fixture.Packed(bytes) : bytes);
        using var table = new Table(source, new ReadOptions(), Reading.Quiet) { CellLimit = 50 };
        var all = new Selection(table.NumericColumns());
        Assert.Contains("limit of 50 cells", Reading.Fault(() => table.Read(all)), StringComparison.Ordinal);
        Assert.Equal(0, all.Values.Count);
    }

    [Fact]
    public void CountingTheLinesOfAPackedFileLosesNone()
    {
        var random = new Random(0);
        double[] values = [.. Enumerable.Range(0, 100_000).Select(_ => (double)random.Next())];
        byte[] packed = Fixture.Packed(Encoding.UTF8.GetBytes(string.Join('\n', values)));
        Assert.Equal(values, Reading.All(packed).Values);
    }

    [Fact]
    public void OverlongRowsAreRefused()
    {
        Assert.Contains(
            "limit",
            Reading.Fault(() => Reading.All("1 2\n3 " + new string('4', Limits.LineLength))),
            StringComparison.Ordinal);
        Assert.Contains(
            "limit", Reading.Fault(() => Reading.All("1" + new string(',', Limits.Columns))), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("B", "b")]
    [InlineData("E\u0301", "é")]
    [InlineData("4,1", "a|x")]
    [InlineData("1-2", "a|b")]
    [InlineData("X,Mass, kg", "Mass, kg|X")]
    public void ColumnsAreChosenByNameNumberOrRange(string list, string expected)
    {
        string[] names = ["a", "b", "Mass, kg", "x", "X", "é"];
        var chooser =
            new ColumnChooser("t.csv", [.. names.Select((name, index) => new Column(index, name, ColumnKind.Numbers))]);
        Assert.Equal(expected, string.Join('|', chooser.Many("--columns", list).Select(column => column.Name)));
    }
}
