using System.Numerics.Tensors;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Orleans;

/// <summary>The solver's passes over the rows of a term, each done by all the shards.</summary>
internal sealed class RemoteParts(Link link) : RowParts
{
    public override SmoothedRows Smoothed(Term term) => new RemoteRows(term, link);

    public override RowCurvature Curvature(SmoothedTerm smoothed) => new RemoteCurvature(smoothed, link);

    public override DualRows Dual(SmoothedTerm smoothed) => new RemoteDual(smoothed, link);

    public override Anchor Anchor(Term term) => new RemoteAnchor(term, link);

    public override Jacobian Jacobian(Term term) => new RemoteJacobian(term.Map, link);

    private sealed class RemoteRows(Term term, Link link) : SmoothedRows(term)
    {
        public override double Begin() => link.Sum(Pass.BeginSurrogate)[0];

        public override void ObserveOrigin() => link.Send(Pass.ObserveOrigin);

        /// <summary>From the very rows that one process would look at, so that both take the same steps.</summary>
        public override double TypicalSize(int samples, bool bySlopes = false)
        {
            Column sizes = Column.Allocate((int)Math.Min(samples, link.Rows));
            foreach (double[] found in link.Ask(Pass.SampleSizes, sizes.Length))
            {
                for (int k = 0; k < sizes.Length; k++)
                {
                    sizes[k] = sizes[k] == 0 ? found[k] : sizes[k];
                }
            }

            double median = OrderStatistics.NonzeroMedian(sizes);
            sizes.KeepAlive();
            return median;
        }

        public override void AddColumnSums(double scale, Counting counting, Column result) =>
            link.AddTo(result, Pass.AddColumnSums, scale, (int)counting);

        public override void WriteSquares(Counting counting, Column result) =>
            link.Sum(Pass.WriteSquares, (int)counting).CopyTo(result.Span);

        public override double SquaredProducts() => link.Sum(Pass.SquaredProducts)[0];

        public override Totals SumMotions(Column direction, double floor, double level) =>
            link.Totals(Pass.SumMotions, [floor, level, .. direction.Span]);

        public override Totals Sizes(bool isSmooth, double largest) =>
            link.Totals(Pass.Sizes, isSmooth ? 1 : 0, largest);

        public override double SquaredShifts() => link.Sum(Pass.SquaredShifts)[0];

        public override void UpdateMultipliers() => link.Send(Pass.UpdateMultipliers);
    }

    private sealed class RemoteCurvature(SmoothedTerm smoothed, Link link) : RowCurvature(smoothed)
    {
        public override void Restart() => link.Send(Pass.Restart);

        public override void Predict(bool multipliers) => link.Send(Pass.Predict, multipliers ? 1 : 0);

        public override void Update(double lastStep, double irlsFloor, double stiffest = double.MaxValue) => link.Send(
            Pass.Update, lastStep, irlsFloor, stiffest,
            Smoothed.TotalWeight, Smoothed.Steepness, Smoothed.RmsSlope, Smoothed.Stiffness);

        public override void Clear() => link.Send(Pass.ClearMetric);

        public override void AddProduct(Column v, Column result) => link.AddTo(result, Pass.AddProduct, v.Span);

        public override void AddAcceleration(Column result) => link.AddTo(result, Pass.AddAcceleration);

        public override void TakeBack() => link.Send(Pass.TakeBack);
    }

    private sealed class RemoteDual(SmoothedTerm smoothed, Link link) : DualRows(smoothed)
    {
        public override void TakeOwn() => link.Send(Pass.TakeOwn);

        public override void Predict(RowCurvature model, Column step, Column residual) =>
            link.AddTo(residual, Pass.PredictDual, step.Span);

        public override bool MarkInfeasible(double reach) => link.Sum(Pass.MarkInfeasible, reach)[0] > 0;

        public override bool Release(RowCurvature model) => link.Sum(Pass.Release)[0] > 0;

        public override (double Gap, double Cost, double Total, double Largest) Measure(double reach) =>
            link.Ask(Pass.MeasureGap, reach).Aggregate(
                (Gap: 0.0, Cost: 0.0, Total: 0.0, Largest: 0.0),
                (sum, n) => (sum.Gap + n[0], sum.Cost + n[1], sum.Total + n[2], Math.Max(sum.Largest, n[3])));
    }

    private sealed class RemoteAnchor(Term term, Link link) : Anchor(term)
    {
        public override void Drop(double rounding) => link.Send(Pass.DropAnchor, rounding);
    }

    /// <summary>The weights that count are the shards' own.</summary>
    private sealed class RemoteJacobian(RowMap map, Link link) : Jacobian(map)
    {
        public override bool HasColumns => false;

        public override void ColumnSquares(Column weights, Column result) =>
            link.Sum(Pass.ColumnSquares).CopyTo(result.Span);

        public override void AddGram(Column weights, SymmetricMatrix gram)
        {
            var sum = new PackedTriangle(link.Sum(Pass.Gram));
            for (int j = 0; j < gram.Size; j++)
            {
                TensorPrimitives.Add(gram.Row(j).Span, sum.Row(j), gram.Row(j).Span);
            }
        }

        /// <summary>The QR factor of all the rows is that of the shards' triangles, one under another.</summary>
        public override void AddTo(HouseholderQr triangle, Column weights, ReadOnlySpan<bool> held, bool even)
        {
            Column ones = Column.Ones(held.Length);
            double[] marks = Array.ConvertAll(held.ToArray(), isHeld => isHeld ? 1.0 : 0);
            foreach (double[] packed in link.Ask(Pass.Triangle, [even ? 1 : 0, .. marks]))
            {
                triangle.Add(new(new PackedTriangle(packed), ones), held, even: false);
            }

            ones.KeepAlive();
        }
    }

    /// <summary>A lower triangle, row after row.</summary>
    private sealed class PackedTriangle(double[] entries) : IEntries
    {
        public ReadOnlySpan<double> Row(int row) => entries.AsSpan(row * (row + 1) / 2, row + 1);

        public void AddGram(Column weights, SymmetricMatrix gram) => throw new NotSupportedException();

        public void CopyColumn(int column, int firstRow, Column result)
        {
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = column <= firstRow + i ? Row(firstRow + i)[column] : 0;
            }
        }
    }
}
