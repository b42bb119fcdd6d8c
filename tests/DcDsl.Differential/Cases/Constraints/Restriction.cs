namespace DcDsl.Differential.Cases;

internal enum Bounding { None, Nonnegative, Boxes, CommonBox, OneSided, UnitBox }

internal enum Form { None, Equalities, Floors, Ceilings, Ranges, Mixed, Simplex, Rising, Falling, Convex, Concave }

/// <summary>What makes the rows of a constraint awkward.</summary>
internal enum Flaw { None, BadlyScaled, Duplicated, SwitchedOff }

/// <summary>The kinds of bound and constraint that a seed stands for, before any data is drawn.</summary>
internal sealed record Restriction(Bounding Bounding, Form Form)
{
    private const double EmptyShare = 0.03;

    /// <summary>With fewer coefficients, a fixed one and an equality would leave nothing to choose.</summary>
    private const int LeastToFix = 3;

    /// <summary>Past this many coefficients, a dense row would make the oracle's sparse factors dense.</summary>
    private const int MostInDenseRow = 200;

    public bool IsEmpty { get; init; }

    public bool FixesSome { get; init; }

    public bool BoundsIntercept { get; init; }

    public bool FarStart { get; init; }

    /// <summary>How the matrix of general rows is held. Its rows are short if it is sparse.</summary>
    public Storage Storage { get; init; }

    public Flaw Flaw { get; init; }

    /// <summary>The order of the differences that shape a series, or 0.</summary>
    public int Order => Form switch
    {
        Form.Rising or Form.Falling => 1,
        Form.Convex or Form.Concave => 2,
        _ => 0,
    };

    public bool HasGeneralRows => Form is not (Form.None or Form.Simplex) && Order == 0;

    public static Restriction From(Draw draw, Recipe recipe, int coefficients)
    {
        bool empty = draw.Chance(EmptyShare), narrow = coefficients <= MostInDenseRow;
        Form form = empty || draw.Chance(0.65) ? DrawForm(draw, recipe, narrow) : Form.None;
        bool bounded = form == Form.None || draw.Chance(0.45);
        bool fixes = bounded && coefficients >= LeastToFix && draw.Chance(0.2);
        Bounding bounding = bounded && !(fixes && draw.Chance(0.4)) ? DrawBounding(draw, recipe) : Bounding.None;
        var made = new Restriction(bounding, form)
        {
            IsEmpty = empty,
            FixesSome = fixes,
            BoundsIntercept = bounded && recipe.Intercept && draw.Chance(0.3),
            FarStart = draw.Chance(0.15),
            Storage = Storage.Sparse,
        };
        return !made.HasGeneralRows ? made : made with
        {
            Storage = narrow ? draw.Of(Storage.Dense, Storage.Dense, Storage.Sparse, Storage.Operator) : Storage.Sparse,
            Flaw = draw.ByShare((Flaw.None, 5), (Flaw.BadlyScaled, 2), (Flaw.Duplicated, 2), (Flaw.SwitchedOff, 1)),
        };
    }

    public override string ToString() => string.Join(' ', Words().Where(word => word.Shown).Select(word => word.Text));

    private static Form DrawForm(Draw draw, Recipe recipe, bool narrow)
    {
        // The simplex and pairs of terms are stated only beside a penalty on the coefficients, or none.
        int plain = !recipe.IsSignal && recipe.Order == 0 ? 1 : 0, series = recipe.Shape == Shape.Trend ? 1 : 0;
        return draw.ByShare(
            (Form.Equalities, 4), (Form.Floors, 2), (Form.Ceilings, 2), (Form.Ranges, 2), (Form.Mixed, 3 * plain),
            (Form.Simplex, narrow ? 3 * plain : 0), (Form.Rising, 8 * series), (Form.Falling, 4 * series),
            (Form.Convex, 8 * series), (Form.Concave, 4 * series));
    }

    private static Bounding DrawBounding(Draw draw, Recipe recipe)
    {
        bool greys = recipe.Shape == Shape.Image && recipe.Quirk is not (Quirk.Offsets or Quirk.Units);
        return draw.ByShare(
            (Bounding.Nonnegative, 3), (Bounding.Boxes, 3), (Bounding.CommonBox, recipe.IsSignal ? 3 : 1),
            (Bounding.OneSided, 2), (Bounding.UnitBox, greys ? 16 : 0));
    }

    private (bool Shown, string Text)[] Words() =>
    [
        (Bounding != Bounding.None, $"{Bounding}"), (FixesSome, "fixed"), (BoundsIntercept, "held-level"),
        (Form != Form.None, $"{Form}"), (HasGeneralRows, $"{Storage}-rows"), (Flaw != Flaw.None, $"{Flaw}"),
        (Form == Form.None, "bounds-only"), (FarStart, "far-start"), (IsEmpty, "impossible"),
    ];
}
