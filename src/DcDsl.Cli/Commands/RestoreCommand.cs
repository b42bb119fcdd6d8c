using System.CommandLine;
using DcDsl.Cli.Files;
using DcDsl.Cli.Images;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class RestoreCommand : ToolCommand
{
    private readonly Argument<string> image = Make.File("IMAGE", "A grey or colour PNG, JPEG, TIFF or BMP");
    private readonly Option<double?> blur =
        Make.Number("--blur", "SIGMA", "The Gaussian blur to undo, in pixels. [default: 0]", allowsZero: true);
    private readonly Option<bool> bounded =
        Make.Flag("--bounded", "Hold every pixel in 0..1 during the solve, not only in the file.");
    private readonly Option<bool> joint =
        Make.Flag("--joint", "Restore the channels together, under l1 or isotropic. Slower, but with no fringes.");
    private readonly PenaltyOption loss = new("--loss", "The loss", fallback: "squared");

    private readonly PenaltyOption penalty =
        new("--penalty", "The penalty on the differences", fallback: null, [.. PenaltySyntax.General, "isotropic"]);

    public RestoreCommand()
        : base(
            "restore",
            "Remove noise, impulse noise or blur from an image.",
            "Minimises loss(Bx − y) + penalty(horizontal and vertical differences), with pixels in 0..1.",
            "noisy.png --out clean.png --penalty l1:lambda=0.06")
    {
        (penalty.Required, Out.Required, Out.HelpName) = (true, true, "IMAGE");
        Add(image);
        Define(
            [blur, bounded, joint, loss, penalty],
            "The restored image: .png, .jpg, .tif or .bmp.",
            "Draw the image before and after.",
            table: null);
    }

    protected override string?[] Inputs(ParseResult arguments) => [arguments.GetValue(image)];

    protected override void Execute(Run run)
    {
        (PenaltyChoice chosenLoss, PenaltyChoice chosenPenalty) =
            (loss.Read(run.Arguments), penalty.Read(run.Arguments));
        bool canJoin = chosenPenalty is PenaltyChoice<L1> or PenaltyChoice<GroupNorm>;
        if (run.Get(joint) && !canJoin)
        {
            throw new InputException("--joint needs --penalty l1 or isotropic.");
        }

        using var input = InputFile.Open(run.Terminal, run.Get(image));
        Picture before = ImageReader.Read(input);
        Action<Stream, Picture> write = ImageWriter.For(Out.Name, run.Get(Out)!, before);
        CheckRange(run, input.Name, before);
        if (canJoin && !run.Get(joint) && before.Channels.Length > 1)
        {
            run.Terminal.Note("each channel is restored on its own. If edges get coloured fringes, pass --joint.");
        }

        chosenLoss.CheckFor(loss.Name, before.Width * before.Height, "pixels");
        chosenPenalty.CheckFor(penalty.Name, 2 * before.Width * before.Height, "differences");

        RestoredImage restored = run.Solve(solver => chosenLoss.AsLoss(chosenPenalty, new Fit(
            new ImageRestoration(before.Width, before.Height, before.Channels)
            {
                Blur = run.Get(blur) ?? 0,
                IsBounded = run.Get(bounded),
                Schedule = solver.Schedule,
            },
            IsJoint: run.Get(joint) && before.Channels.Length > 1,
            solver)));

        Picture after = before with { Channels = restored.Channels };
        run.Save(
            (Out, stream => write(stream, after)),
            Drawing(run, () => ImagePlots.BeforeAndAfter(before, after)));
        run.Show(
            restored.Result,
            json =>
            {
                json.Add("width", after.Width);
                json.Add("height", after.Height);
                json.Add("channels", after.Channels.Length);
            },
            screen => screen.Fact(
                "Image",
                $"{run.Get(Out)}, {after.Width} × {after.Height}, {(after.Channels.Length == 1 ? "grey" : "colour")}"));
    }

    private void CheckRange(Run run, string file, Picture picture)
    {
        if (picture.IsBeyondRange)
        {
            run.Terminal.Note(run.Get(bounded)
                ? throw new InputException($"--bounded holds pixels in 0..1, but {file} has numbers far beyond.")
                : $"{file} is not scaled to 0..1, so lambda and beta are in its own units.");
        }
    }

    private sealed record Fit(ImageRestoration Image, bool IsJoint, Solver Solver) : IPenalisedJob<RestoredImage>
    {
        RestoredImage IPenalisedJob<RestoredImage>.Run<TLoss, TPenalty>(TLoss loss, PenaltyChoice<TPenalty> penalty) =>
            IsJoint
                ? Image.FitJointly(loss, penalty.Lambda, penalty.Value is GroupNorm, Solver.Options, Solver.Token)
                : Image.Fit(loss, penalty.Value, Solver.Options, Solver.Token);
    }
}
