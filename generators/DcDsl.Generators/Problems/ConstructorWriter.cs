namespace DcDsl.Generators.Problems;

/// <summary>Writes a problem's constructor, which hands one kernel for each term to the base class.</summary>
internal static class ConstructorWriter
{
    public static void Write(CodeWriter writer, ProblemModel problem, Signature signature)
    {
        string access = problem.IsPrivate ? "private" : Exposure.Narrowest(signature.All
            .Where(argument => argument.Role == Role.Penalty)
            .Select(argument => argument.Term!.Penalty.Access));
        string unknowns = "unknowns: " + (signature.Of(null, Role.Unknowns).FirstOrDefault()?.Name ?? "null");
        List<string> arguments = problem.Blocks.Count > 0
            ? [Blocks(problem, signature), problem.Schedule, problem.Backtracking]
            : [problem.Schedule, problem.Backtracking, unknowns];
        arguments.AddRange(problem.Terms.Select(term => Kernel(problem, term, signature)));

        writer.Paragraph("/// <summary>Checks the data, and takes all the memory that solving needs.</summary>");
        writer.Lines(signature.All.Select(Documentation));
        writer.Line(CodeWriter.Call(
            $"{access} {problem.Name}",
            signature.All.Select(argument =>
                $"{argument.Type} {argument.Name}{(argument.Default is { } value ? " = " + value : "")}")));
        writer.Line(Nest("    : base", arguments, "        "));
        IEnumerable<string> fields =
            problem.Fields.Select(names => $"[{string.Join(", ", names.Select(Literals.Of))}]");
        writer.Block(problem.Fields.Count == 0 ? [] : [$"base.NameFields([{string.Join(", ", fields)}]);"]);
    }

    public static string Documentation(Argument argument) =>
        $"/// <param name=\"{argument.PlainName}\">{argument.Summary}</param>";

    private static string Nest(string head, IEnumerable<string> arguments, string indent = "    ") =>
        $"{head}(\n{string.Join(",\n", arguments)})".Replace("\n", "\n" + indent);

    private static string Blocks(ProblemModel problem, Signature signature)
    {
        Argument[] counts = signature.Of(null, Role.Count);
        IEnumerable<string> types = problem.Blocks.Select((type, k) => CodeWriter.Call(
            "new CS::BlockType",
            [
                type.IsCounted ? Named(counts[k]) : $"{Literals.Of(type.Name)}, 1",
                $"typeof({type.Type})",
                Literals.Of(type.Size),
                .. type.Spheres.Select(sphere => $"({Literals.Of(sphere.First)}, {Literals.Of(sphere.Size)})"),
            ]));
        return $"[{string.Join(",\n    ", types)}]";
    }

    private static string Kernel(ProblemModel problem, TermModel term, Signature signature)
    {
        // nameof also tells the analysers that a private method is in use.
        string[] setup =
        [
            term.IsMethod ? $"nameof({NameScope.Escape(term.Name)})" : Literals.Of(term.Name),
            term.Map.Kind == MapKind.Block ? BlockMap(problem, term, signature) : Map(term, signature),
            $"CS::FormulaShape.{term.Formula.Shape}",
            .. signature.Of(term, Role.Column).SelectMany(Data),
        ];
        string weight = term.Map.Weight is null ? "" : $" {{ Weight = {term.Map.Weight} }}";
        string described = Nest("new CS::TermSetup", setup) + Initialiser(term, signature);
        return Nest($"new {term.Kernel}", [described, Penalty(term, signature)]) + weight;
    }

    private static string[] Data(Argument column) => column.IsComplex
        ? [$"new CS::RowData({Named(column)}, imaginary: false)", $"new CS::RowData({Named(column)}, imaginary: true)"]
        : [$"new CS::RowData({Named(column)})"];

    private static string Initialiser(TermModel term, Signature signature)
    {
        IEnumerable<string> pairs =
            from name in term.Formula.Scalars
            let argument = signature.All.First(candidate => candidate.Scalar?.Name == name)
            select $"({Literals.Of(name)}, {argument.Scalar!.ToDouble(argument.Name)})";
        List<string> members = term.Formula.Scalars.Count == 0 ? [] : [$"Scalars = [{string.Join(", ", pairs)}]"];
        members.AddRange(term.Map.HasCounts ? ["HasCounts = true"] : []);
        return members.Count == 0 ? "" : $" {{ {string.Join(", ", members)} }}";
    }

    private static string Named(Argument argument) => $"{Literals.Of(argument.PlainName)}, {argument.Name}";

    private static string BlockMap(ProblemModel problem, TermModel term, Signature signature)
    {
        List<string> types = [.. problem.Blocks.Select(type => type.Type)];
        return Nest(
            $"CS::RowMap.Blocks<{term.Kernel}.{BlockProductWriter.Name}>",
            signature.Of(term, Role.Index).Zip(
                term.Formula.Slots,
                (index, slot) => $"new CS::BlockIndex({Named(index)}, {Literals.Of(types.IndexOf(slot.Type))})"));
    }

    private static string Map(TermModel term, Signature signature)
    {
        string source = string.Concat(signature.Of(term, Role.Operator).Select(Named));
        string sizes = term.Map.Size is { } size
            ? Literals.Of(size)
            : string.Join(", ", signature.Of(term, Role.Size).Select(argument => argument.Name));
        string intercept = term.Map.Intercept ? signature.Of(null, Role.Intercept)[0].Name : "false";
        string width = term.IsVector ? ", " + Literals.Of(term.Formula.Width) : "";
        string map = "CS::RowMap." + term.Map.Kind switch
        {
            MapKind.Identity => "Identity()",
            MapKind.Difference => $"Differences({sizes})",
            MapKind.Grid => $"Grid({sizes})",
            MapKind.Curve => $"Curve({sizes}{width})",
            MapKind.Custom => $"Custom({source})",
            _ when term.Map.IsComplex => $"Complex({source}, {Literals.Of(term.Formula.Width)})",
            _ => $"Linear({source}, intercept: {intercept})",
        };
        return term.IsVector && !term.Map.KeepsDerivatives ? $"CS::RowMap.Stacked({map}{width})" : map;
    }

    private static string Penalty(TermModel term, Signature signature)
    {
        Queue<Argument> passed = new(signature.Of(term, Role.Penalty));
        string[] parts = [.. term.Penalty.Parts.Select(part => part.Creation ?? passed.Dequeue().Name)];
        return parts.Length == 1 ? parts[0] : Nest($"new {term.Penalty.Type}", parts);
    }
}
