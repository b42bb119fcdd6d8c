namespace DcDsl.Benchmarks;

/// <summary>Ax and Aᵀy through the public methods of <see cref="DenseMatrix"/>.</summary>
internal static class DenseRows
{
    public static void Run(Session session, int rows, int columns, double target)
    {
        Random random = new(1);
        double[] values = random.Normals(rows * columns);
        DenseMatrix matrix = DenseMatrix.FromColumnMajor(rows, columns, values);
        int repeats = session.Size(Math.Max(10, 100_000_000 / values.Length), 1);
        session.Share("matrix", values);
        foreach (bool transposed in new[] { false, true })
        {
            double[] vector = random.Normals(transposed ? rows : columns);
            double[] expected = new double[transposed ? columns : rows], result = new double[expected.Length];
            for (int k = 0; k < values.Length; k++)
            {
                (int column, int row) = Math.DivRem(k, rows);
                expected[transposed ? column : row] += values[k] * vector[transposed ? row : column];
            }

            session.Share("vector", vector);
            Action product = transposed
                ? () => matrix.ApplyTranspose(vector, result)
                : () => matrix.Apply(vector, result);
            Race race = new(session, Goal.Near(1e-13, expected));
            Entry ours = race.Enter(Contender.Ours(_ => Sample.Repeat(repeats, result, product)));
            Entry theirs = race.Enter(OpenBlas.Products(session, rows, columns, transposed, repeats));
            race.Run();
            session.Report.Compare($"Dense {(transposed ? "Aᵀy" : "Ax")}, {rows}×{columns}", ours, theirs, target);
            session.StopPeers();
        }
    }
}
