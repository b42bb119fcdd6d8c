namespace DcDsl.Generators.Problems;

/// <summary>Writes the nested class that holds one term's formula and loops.</summary>
internal static class KernelWriter
{
    public static void Write(CodeWriter writer, TermModel term)
    {
        string penalty = term.Penalty.Type;
        bool chains = term.Formula.Linearization is not null && term.Map.Kind != MapKind.Curve;

        writer.Paragraph($"// The rows of {term.Name}, a register at a time.");
        writer.Line(term.Formula.Comment);
        writer.Line($"private sealed class {term.Kernel}(CS::TermSetup setup, {penalty} penalty)");
        writer.Line($"    : CS::TermKernel<{penalty}>(setup, penalty)");
        writer.Open();
        writer.Line("protected override void Linearize() => Run<LinearizeLoop>();");
        writer.Line("protected override double EnvelopeValue() => Run<ValueLoop>();");
        writer.Line("protected override double EnvelopeGradient() => Run<GradientLoop>();");
        writer.Line("protected override void Prox() => Run<ProxLoop>();");
        writer.Paragraph("protected override void JacobianTransposeProduct(CS::Column result)");
        writer.Block(chains ? ["Run<ChainLoop>();", "AddTranspose(result);"] : ["AddTranspose(result);"]);

        if (term.Formula.Shape != Shape.Identity)
        {
            writer.Paragraph(term.Formula.Value.Definition);
        }

        if (term.Formula.Linearization is { } linearization)
        {
            writer.Paragraph(linearization.Definition);
        }

        LoopWriter loops = new(writer, term);
        loops.WriteValue();
        loops.WriteGradient();
        loops.WriteLinearize();
        if (chains)
        {
            loops.WriteChain();
        }

        loops.WriteProx();
        writer.Close();
    }
}
