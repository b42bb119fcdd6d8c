using System.Collections.Concurrent;

namespace DcDsl.Curves;

/// <summary>
/// A model that is stated at run time, by a function of symbolic numbers or by text, and fitted with exact derivatives.
/// It never changes, so threads may share it, and each <c>With</c> method gives another.
/// </summary>
public sealed partial class Curve
{
    private readonly ConcurrentDictionary<Expr, Formula> _parts;

    /// <summary>A curve of one column, called <c>x</c>. The function is called once.</summary>
    public Curve(Func<Parameters, Expr, Expr> model)
        : this(["x"], model is null ? null! : (p, x) => model(p, x[0]))
    {
    }

    /// <summary>A curve of two columns, called <c>x1</c> and <c>x2</c>.</summary>
    public Curve(Func<Parameters, Expr, Expr, Expr> model)
        : this(["x1", "x2"], model is null ? null! : (p, x) => model(p, x[0], x[1]))
    {
    }

    /// <summary>A curve of any number of columns, which the function gets in the order of their names.</summary>
    public Curve(string[] columns, Func<Parameters, Expr[], Expr> model)
        : this(Record(columns, model), Loss.Squares)
    {
    }

    /// <summary>A curve from text, such as <c>a*exp(-k*t) + c</c> or <c>gaussian(t) + line(t)</c>.</summary>
    /// <param name="model">The formula. Each name that is no column is a parameter.</param>
    /// <param name="columns">
    /// The names of the columns, in the order of the data. The default is <c>x</c> or <c>t</c>.
    /// </param>
    /// <exception cref="FormulaException">The text has a mistake.</exception>
    public Curve(string model, params string[] columns)
        : this(Read(model, columns), Loss.Squares)
    {
    }

    private Curve(Statement statement, Loss loss, Curve? sameFormula = null)
    {
        (Statement, Loss) = (statement, loss);
        Residuals = sameFormula?.Residuals ?? new(statement, statement.ParameterLeaves);
        _parts = sameFormula?._parts ?? [];
        Parameters = [.. statement.Parameters.Select(parameter => parameter.Name)];
        Columns = [.. statement.Columns.Select(column => column.Name)];
        Components = [.. statement.Components.Select(component => component.Name)];
    }

    /// <summary>
    /// The names of the parameters, in the order of first use, which is that of every start and answer.
    /// </summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The names of the columns, in the order of the data.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The names of the components, such as <c>gaussian2</c>.</summary>
    public IReadOnlyList<string> Components { get; }

    internal Statement Statement { get; }

    internal Loss Loss { get; }

    internal Residuals Residuals { get; }

    /// <summary>The rows that a fit needs: one for each free parameter, and one more to show a robust scale.</summary>
    internal int FewestRows =>
        Math.Max(
            1, Statement.Parameters.Count(parameter => !parameter.IsFixed) + (Loss.Kind == LossKind.Robust ? 1 : 0));

    internal double[] Lower => Array.ConvertAll(Statement.Parameters, parameter => parameter.Lower);

    internal double[] Upper => Array.ConvertAll(Statement.Parameters, parameter => parameter.Upper);

    /// <summary>
    /// A curve from text, whose columns are those of a table that it names, in the order of first use.
    /// </summary>
    /// <exception cref="FormulaException">The text has a mistake.</exception>
    public static Curve Parse(string model, Func<string, bool> isColumn)
    {
        ArgumentNullException.ThrowIfNull(isColumn);
        return new(Read(model, [], isColumn), Loss.Squares);
    }

    /// <summary>Each parameter that is spelled nearly like one of these columns, and may be a slip for it.</summary>
    public (string Parameter, string Column)[] ParametersNamedLike(IEnumerable<string> columns)
    {
        HashSet<Expr> ofComponents = [.. Statement.Components.SelectMany(component => component.Leaves)];
        string[] own = [.. Statement.Parameters.Where(p => !ofComponents.Contains(p.Leaf)).Select(p => p.Name)];
        return
        [
            .. columns.SelectMany(column =>
                own.Where(name => Names.AreAlike(name, column)).Select(name => (name, column))),
        ];
    }

    /// <summary>The curve's value at each x, for given parameters.</summary>
    public double[] Evaluate(double[] parameters, double[] x) => Evaluate(parameters, [x]);

    /// <summary>The same for several columns.</summary>
    public double[] Evaluate(double[] parameters, double[][] columns) =>
        Evaluate(Residuals.Model.Values, parameters, columns)[0];

    /// <summary>The curve on some rows, to solve many times or to treat as any other problem.</summary>
    public CurveProblem ToProblem(double[] x, double[] y, double[]? sigma = null) => ToProblem([x], y, sigma);

    /// <inheritdoc cref="ToProblem(double[], double[], double[])"/>
    public CurveProblem ToProblem(double[][] columns, double[] y, double[]? sigma = null)
    {
        Observations data = Observations.Of(this, columns, y, sigma, weights: null);
        return data.Rows == y.Length && Loss.Kind != LossKind.Robust
            ? new(this, data, Loss.On(data))
            : throw new ArgumentException(data.Rows < y.Length
                ? "The rows of a problem cannot hold NaN. Fit leaves such rows out."
                : "A robust fit is several solves, and not one problem. Call Fit, or give the curve Tukey's loss.");
    }

    /// <summary>The source of a <c>[DcProblem]</c> class with the same formula, which the generator compiles.</summary>
    public string ToCSharp(string className = "Model") => ClassPrinter.Write(this, className);

    /// <summary>The formula, as text that gives the same curve. Components are written out.</summary>
    public override string ToString() => Printer.Write(Statement);

    /// <summary>The graph of a part of the formula, or of another function of the parameters.</summary>
    internal Formula Compile(Expr part) =>
        _parts.GetOrAdd(part, _ => new(part, Statement.ParameterLeaves, Statement.ColumnLeaves));

    internal double[] ValuesOn(Observations data, double[] parameters) =>
        Residuals.Model.Values.Evaluate(parameters, data.Columns, data.Rows)[0];

    internal double[][] Evaluate(Tape tape, double[] parameters, double[][] columns)
    {
        Require.Length(parameters, Parameters.Count, "parameter");
        int rows = columns is [{ } first, ..] ? first.Length : 1;
        Observations.CheckColumns(this, columns, rows);
        return tape.Evaluate(parameters, columns, rows);
    }

    private static Statement Record(string[] columns, Func<Parameters, Expr[], Expr> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        (Parameters parameters, (string Name, Expr Leaf)[] named) = (new(), Leaves(columns));
        Expr value = model(parameters, [.. named.Select(column => column.Leaf)])
            ?? throw new ArgumentException("The function returned null.", nameof(model));
        return parameters.Finish(value, named).Checked();
    }

    private static Statement Read(string model, string[] columns)
    {
        Statement statement = Read(model, Leaves(columns), name => columns is [] && name is "x" or "t");
        return columns is not [] || statement.Columns.Length == 1
            ? statement
            : throw new ArgumentException("Name the columns, unless the only one is x or t.", nameof(columns));
    }

    private static Statement Read(string model, (string Name, Expr Leaf)[] given, Func<string, bool> isColumn)
    {
        (Parameters parameters, List<(string Name, Expr Leaf)> columns) = (new(), [.. given]);
        Expr value = Parser.Parse(model, new Scope(Find, parameters) { AllowsComponents = true });
        return parameters.Finish(value, columns).Checked();

        Expr? Find(string name)
        {
            if (!columns.Exists(column => column.Name == name) && isColumn(name))
            {
                columns.Add((name, Expr.Leaf()));
            }

            return columns.Find(column => column.Name == name).Leaf;
        }
    }

    private static (string Name, Expr Leaf)[] Leaves(string[] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Array.ForEach(columns, name => ArgumentException.ThrowIfNullOrEmpty(name, nameof(columns)));
        return Array.ConvertAll(columns, name => (name, Expr.Leaf()));
    }
}
