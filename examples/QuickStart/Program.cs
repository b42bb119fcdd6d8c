// Recovers a signal x from the squares of its projections, b = (Ax)², of which ten are wildly wrong.
using DcDsl;

const int Rows = 200, Columns = 50;
var random = new Random(1);
double[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];

var matrix = new DenseMatrix(Rows, Columns, Noise(Rows * Columns));
double[] truth = Noise(Columns), projections = new double[Rows];
matrix.Apply(truth, projections);
double[] measurements = [.. projections.Select((ax, row) => row % 20 == 0 ? 1000 * random.NextDouble() : ax * ax)];

var problem = new Recovery(matrix, measurements);
double[] x = new double[Columns];
SolveResult result = problem.Search(x);

// Squares fix x only up to its sign.
double error = x.Zip(truth, (found, wanted) => Math.Abs(found - (x[0] * truth[0] < 0 ? -wanted : wanted))).Max();
Console.WriteLine($"{result.Status} after {result.Iterations} iterations, with a largest error of {error:0.0e0}");
Console.WriteLine($"Ignored rows: {string.Join(", ", problem.Term.IgnoredRows(x))}");
return error < 1e-6 ? 0 : 1;

// Minimise the sum of |(Ax)² − b| over all but the 10 worst rows. The generator writes the rest of this class.
[DcProblem, IntensityMap, TrimmedL1(K = 10)]
internal sealed partial class Recovery;
