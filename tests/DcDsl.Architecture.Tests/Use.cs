using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DcDsl.Architecture.Tests;

/// <summary>A name in one file of the runtime that means a type or member declared in another.</summary>
internal sealed record Use(string File, int Line, ISymbol Symbol, string DeclaredIn)
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static string Root { get; } = Path.Join(SharedData.Repository, "src", "DcDsl");

    /// <summary>The runtime's source, with paths from its root.</summary>
    public static SyntaxTree[] Files { get; } =
    [
        .. from file in Directory.EnumerateFiles(Root, "*.cs", SearchOption.AllDirectories)
           let path = Path.GetRelativePath(Root, file).Replace('\\', '/')
           where FolderOf(path) is not ("bin" or "obj")
           select CSharpSyntaxTree.ParseText(System.IO.File.ReadAllText(file), path: path),
    ];

    public static Use[] All { get; } = Find();

    public string From => FolderOf(File);

    public string To => FolderOf(DeclaredIn);

    public static string FolderOf(string path) => path.Split('/')[0];

    public override string ToString() => $"{File}:{Line} uses {Symbol.Name} of {DeclaredIn}";

    private static Use[] Find()
    {
        string[] libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        var compilation = CSharpCompilation.Create(
            "Runtime",
            [.. Files, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            libraries.Select(library => MetadataReference.CreateFromFile(library)),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return
        [
            .. from tree in Files
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes()
               where name is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
               let found = model.GetSymbolInfo(name)
               let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
               where symbol is not (null or INamespaceSymbol)
               let source = symbol.Locations.FirstOrDefault()?.SourceTree
               where source is not null && source != tree
               let line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1
               select new Use(tree.FilePath, line, symbol, source.FilePath),
        ];
    }
}
