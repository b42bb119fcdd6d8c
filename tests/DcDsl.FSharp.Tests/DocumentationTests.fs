/// Every F# block of the manual compiles on its own, without warnings, and runs.
module DcDsl.FSharp.Tests.DocumentationTests

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Xunit

let rec private repository (folder: string) =
    if File.Exists(Path.Combine(folder, "DcDsl.sln")) then
        folder
    else
        repository (nonNull (Path.GetDirectoryName folder))

/// Each block as a module, with its package directives blanked and its lines numbered as on its page.
let private modulesOf (page: string) =
    let text = File.ReadAllText page

    Regex.Matches(text, @"^```fsharp\n(.*?)^```", RegexOptions.Multiline ||| RegexOptions.Singleline)
    |> Seq.map (fun block ->
        let line = text.Substring(0, block.Index).Split('\n').Length + 1

        let code =
            Regex.Replace(block.Groups[1].Value, "^#[ir] .*", "", RegexOptions.Multiline)

        let name = $"``{Path.GetFileNameWithoutExtension page} {line}``"

        $"module {name} =\n# {line} \"{Path.GetFileName page}\"\n    "
        + code.Replace("\n", "\n    "))

[<Fact>]
let ``Blocks compile and run`` () =
    let root = repository AppContext.BaseDirectory
    let pages = Directory.GetFiles(Path.Combine(root, "docs"), "*.md")

    let blocks =
        Path.Combine(root, "README.md") :: List.ofArray pages
        |> Seq.collect modulesOf
        |> List.ofSeq

    Assert.NotEmpty blocks

    let script = Path.Combine(AppContext.BaseDirectory, "manual.fsx")
    File.WriteAllLines(script, blocks)

    let references =
        [ "DcDsl.Runtime"
          "DcDsl.Models"
          "FSharpProblems"
          "MathNet.Numerics"
          "System.Numerics.Tensors" ]
        |> List.map (fun name -> "-r:" + Path.Combine(AppContext.BaseDirectory, name + ".dll"))

    let arguments = [ "fsi"; "--warnaserror"; yield! references; script ]

    use fsi =
        new Process(StartInfo = ProcessStartInfo("dotnet", arguments, RedirectStandardError = true))

    Assert.True(fsi.Start())
    let errors = fsi.StandardError.ReadToEnd()
    fsi.WaitForExit()
    Assert.True((fsi.ExitCode = 0), errors)
