namespace Blocks;

/// <summary>
/// Reads the edges of a g2o file. Each information matrix becomes one factor for the shift and one for the turn, which
/// gives the chordal objective.
/// </summary>
internal static class G2o
{
    public static Graph Read(string path)
    {
        Dictionary<int, Edge> odometry = [];
        List<Edge> closures = [];
        (int last, int? fields) = (0, null);
        foreach (Line line in Line.Read(path))
        {
            if (line.Words[0] is "VERTEX_SE2" or "VERTEX_SE3:QUAT" or "FIX")
            {
                last = Math.Max(last, line.Words.Length > 1 ? line.Index(1) : 0);
                continue;
            }

            double[] data = line.Words[0] switch
            {
                "EDGE_SE2" => InPlane(line.Expect(12, "EDGE_SE2")),
                "EDGE_SE3:QUAT" => InSpace(line.Expect(31, "EDGE_SE3:QUAT")),
                _ => throw line.Error("it is no EDGE_SE2, EDGE_SE3:QUAT, vertex of those, or FIX"),
            };
            Edge edge = (fields ??= data.Length) == data.Length
                ? new(line.Index(1), line.Index(2), data)
                : throw line.Error("the file mixes edges in the plane and in space");
            last = Math.Max(last, Math.Max(edge.From, edge.To));
            if (edge.To != edge.From + 1 || !odometry.TryAdd(edge.From, edge))
            {
                closures.Add(edge);
            }
        }

        Edge[] chain = [.. Enumerable.Range(0, odometry.Count + 1).Take(last).Select(Step)];
        return chain.Length > 0 && closures.Count > 0
            ? new(chain, [.. closures])
            : throw new InvalidDataException($"{path} has no loop closure, so there is nothing to optimise.");

        Edge Step(int pose) => odometry.GetValueOrDefault(pose) ?? throw new InvalidDataException(
            $"{path} has no edge from pose {pose} to pose {pose + 1}. The start follows such edges from pose 0.");
    }

    private static double[] InPlane(Line line)
    {
        double[] m = Numbers(line);
        double shift = 2 * ((m[3] * m[6]) - (m[4] * m[4])) / (m[3] + m[6]);
        return [m[0], m[1], m[2], Factor(line, shift), Factor(line, 8 * m[8])];
    }

    private static double[] InSpace(Line line)
    {
        double[] m = Numbers(line);
        double length = Math.Sqrt(m[3..7].Sum(part => part * part));
        double shift = 3 / InverseTrace(m[7], m[8], m[9], m[13], m[14], m[18]);
        double turn = 12 / InverseTrace(m[22], m[23], m[24], m[25], m[26], m[27]);
        return length > 0
            ? [.. m[..3], .. m[3..7].Select(part => part / length), Factor(line, shift), Factor(line, turn)]
            : throw line.Error("the quaternion is 0");
    }

    private static double[] Numbers(Line line) => [.. Enumerable.Range(3, line.Words.Length - 3).Select(line.Real)];

    private static double Factor(Line line, double square) => square > 0 && double.IsFinite(square)
        ? Math.Sqrt(square)
        : throw line.Error("the information matrix is not positive definite");

    /// <summary>The trace of the inverse of a symmetric 3×3 matrix, from its upper triangle.</summary>
    private static double InverseTrace(double a, double b, double c, double d, double e, double f) =>
        ((d * f) - (e * e) + (a * f) - (c * c) + (a * d) - (b * b))
        / new Vector(a, b, c).Dot(new Vector(b, d, e).Cross(new(c, e, f)));
}
