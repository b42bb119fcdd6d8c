namespace DcDsl.Testing.Nist;

/// <summary>The model of a data set, as a generated problem and as the scalar method that it came from.</summary>
internal sealed record NistModel(Func<NistData, Problem> CreateProblem, Func<NistData, double[], int, double> Residual)
{
    /// <summary>All 27, by the name of their file.</summary>
    public static IReadOnlyDictionary<string, NistModel> ByName { get; } = new Dictionary<string, NistModel>
    {
        ["Bennett5"] = Of((x, y) => new Bennett5(x, y), Bennett5.Fit),
        ["BoxBOD"] = Of((x, y) => new Saturation(x, y), Saturation.Fit),
        ["Chwirut1"] = Of((x, y) => new Chwirut(x, y), Chwirut.Fit),
        ["Chwirut2"] = Of((x, y) => new Chwirut(x, y), Chwirut.Fit),
        ["DanWood"] = Of((x, y) => new DanWood(x, y), DanWood.Fit),
        ["Eckerle4"] = Of((x, y) => new Eckerle4(x, y), Eckerle4.Fit),
        ["ENSO"] = Of((x, y) => new Enso(x, y), Enso.Fit),
        ["Gauss1"] = Of((x, y) => new Gauss(x, y), Gauss.Fit),
        ["Gauss2"] = Of((x, y) => new Gauss(x, y), Gauss.Fit),
        ["Gauss3"] = Of((x, y) => new Gauss(x, y), Gauss.Fit),
        ["Hahn1"] = Of((x, y) => new CubicRatio(x, y), CubicRatio.Fit),
        ["Kirby2"] = Of((x, y) => new Kirby2(x, y), Kirby2.Fit),
        ["Lanczos1"] = Of((x, y) => new Lanczos(x, y), Lanczos.Fit),
        ["Lanczos2"] = Of((x, y) => new Lanczos(x, y), Lanczos.Fit),
        ["Lanczos3"] = Of((x, y) => new Lanczos(x, y), Lanczos.Fit),
        ["MGH09"] = Of((x, y) => new Mgh09(x, y), Mgh09.Fit),
        ["MGH10"] = Of((x, y) => new Mgh10(x, y), Mgh10.Fit),
        ["MGH17"] = Of((x, y) => new Mgh17(x, y), Mgh17.Fit),
        ["Misra1a"] = Of((x, y) => new Saturation(x, y), Saturation.Fit),
        ["Misra1b"] = Of((x, y) => new Misra1b(x, y), Misra1b.Fit),
        ["Misra1c"] = Of((x, y) => new Misra1c(x, y), Misra1c.Fit),
        ["Misra1d"] = Of((x, y) => new Misra1d(x, y), Misra1d.Fit),
        ["Nelson"] = Of((x1, x2, y) => new Nelson(x1, x2, y), Nelson.Fit),
        ["Rat42"] = Of((x, y) => new Rat42(x, y), Rat42.Fit),
        ["Rat43"] = Of((x, y) => new Rat43(x, y), Rat43.Fit),
        ["Roszman1"] = Of((x, y) => new Roszman1(x, y), Roszman1.Fit),
        ["Thurber"] = Of((x, y) => new CubicRatio(x, y), CubicRatio.Fit),
    };

    private static NistModel Of(
        Func<double[], double[], Problem> create, Func<ReadOnlySpan<double>, double, double, double> residual) =>
        new(data => create(data.X[0], data.Y), (data, b, row) => residual(b, data.X[0][row], data.Y[row]));

    private static NistModel Of(
        Func<double[], double[], double[], Problem> create,
        Func<ReadOnlySpan<double>, double, double, double, double> residual) =>
        new(
            data => create(data.X[0], data.X[1], data.Y),
            (data, b, row) => residual(b, data.X[0][row], data.X[1][row], data.Y[row]));
}
