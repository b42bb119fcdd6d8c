namespace DcDsl.Differential;

/// <summary>The command line.</summary>
internal sealed record Arguments(int First, int Count)
{
    public const string Usage = """
        Usage: dotnet run -c Release --project tests/DcDsl.Differential -- FIRST COUNT [options]

        Solves the convex problems of COUNT seeds from FIRST, and lists those that end wrongly or slowly.
        Seeds from 1000000 on have bounds, linear constraints or both. These have planted optima, and need no oracle:
        from 2000000 degenerate programs, from 3000000 sequences of warm starts, from 4000000 huge and infinite
        limits, and from 5000000 one wild row.

          --only TEXT   Keep the problems whose description has every word of TEXT
          --trace       Print each iteration, and every problem
          --oracle      Only fill the cache, and print what each independent solver reached
          --table       Only write optima.tsv or constrained-optima.tsv, for the tests that run without Python

          DCDSL_ORACLE_CACHE   The folder of cached optima; artifacts/oracle unless set
          DCDSL_PYTHON         A Python with NumPy and SciPy; /usr/bin/python3 unless set
        """;

    public string Only { get; init; } = "";

    public bool Trace { get; init; }

    public bool OracleOnly { get; init; }

    public bool Table { get; init; }

    /// <summary>Null if the words make no sense.</summary>
    public static Arguments? Parse(string[] words) =>
        words is [var from, var many, .. var options]
        && int.TryParse(from, out int first) && int.TryParse(many, out int count)
        && first >= 0 && count > 0 && count <= int.MaxValue - first
            ? new Arguments(first, count).With(options)
            : null;

    public bool Keeps(string description) =>
        Only.Split(' ').All(word => description.Contains(word, StringComparison.OrdinalIgnoreCase));

    private Arguments? With(string[] options) => options switch
    {
        [] => this,
        ["--only", var text, .. var rest] => (this with { Only = text }).With(rest),
        ["--trace", .. var rest] => (this with { Trace = true }).With(rest),
        ["--oracle", .. var rest] => (this with { OracleOnly = true }).With(rest),
        ["--table", .. var rest] => (this with { Table = true }).With(rest),
        _ => null,
    };
}
