namespace DcDsl.Generators.Penalties;

/// <summary>Writes the file of a <see cref="LiftedPenalty"/>.</summary>
internal static class LiftedPenaltyWriter
{
    public static string Write(LiftedPenalty penalty) => penalty.Type.Write(penalty.Imports, "", writer =>
    {
        string contract = $"CS::ILiftedPenalty<{penalty.Self}>";
        writer.Paragraph($"static int {contract}.ConstantCount => {Literals.Of(penalty.ConstantCount)};");
        writer.Paragraph($"static void {contract}.Hoist(");
        writer.Line($"    in {penalty.Self} penalty, double smoothing, CS::Column constants) =>");
        writer.Line($"    penalty.{penalty.HoistName}(smoothing, constants);");
        writer.Paragraph("// Everything that does not depend on z, worked out once for each smoothing.");
        writer.Line(penalty.HoistHeader);
        writer.Block(penalty.HoistBody);
        foreach (string method in penalty.Methods)
        {
            writer.Paragraph(method);
        }
    });
}
