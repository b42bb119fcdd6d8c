using System.CommandLine;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

/// <summary>The option that saves a fit for <c>predict</c>.</summary>
internal sealed class SaveOption : Option<string?>
{
    public SaveOption()
        : base("--save") => (HelpName, Description) = ("FILE", "Write the fit as JSON, for 'dcdsl predict'.");

    /// <summary>Refuses, before the fit, a data set whose model could not be used.</summary>
    public void Check(Run run, Dataset data) => _ = run.Get(this) is null ? null : ModelColumns.Of(data);

    public (Option, Action<Stream>) Of(Dataset data, RegressionFit fit, Uncertainty? errors) =>
        (this, stream => Write(stream, () => new SavedModel(fit, data.TargetName, ModelColumns.Of(data), errors)
        {
            PositiveLabel = data.Labels?.Positive ?? "1",
            NegativeLabel = data.Labels?.Negative ?? "0",
            Offset = data.OffsetName,
            IsIndexed = data.Names is LibSvmFeatures,
        }));

    public (Option, Action<Stream>) Of(Dataset data, TwinSvmFit fit) => (this, stream => Write(stream, () =>
        new SavedModel(fit, data.TargetName, ModelColumns.Of(data))
        {
            PositiveLabel = data.Labels!.Positive,
            NegativeLabel = data.Labels.Negative,
            IsIndexed = data.Names is LibSvmFeatures,
        }));

    public (Option, Action<Stream>) Of(Curves.CurveFit fit, string target) =>
        (this, stream => Write(stream, () => new SavedModel(fit, target)));

    /// <summary>A group with no fit is left out, so that a row of it is refused as an unseen level.</summary>
    public (Option, Action<Stream>) Of(Curves.CurveFit[] fits, string target, string group) => (this, stream => Write(
        stream, () => new SavedModel(Array.FindAll(fits, fit => fit.Status != SolveStatus.NotFinite), target, group)));

    private static void Write(Stream stream, Func<SavedModel> create)
    {
        try
        {
            create().Save(stream);
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"--save: the fit cannot be saved: {Tool.Reason(refusal)}");
        }
    }
}
