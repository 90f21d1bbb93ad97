using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SchemeGen.Generator.Tests;

/// <summary>
/// The folders of a project from the top down. A file belongs to the innermost listed folder around it, and the files
/// beside the project file are above them all.
/// </summary>
internal sealed class Layers(params string[] folders)
{
    private const int Root = -1;

    // These parse as names, but have no symbol.
    private static readonly string[] Keywords = ["nameof", "unmanaged", "notnull"];

    /// <summary>Reads the first column of the Markdown table whose first heading is given.</summary>
    public static Layers FromTable(string page, string heading)
    {
        var rows = page.ReplaceLineEndings("\n").Split('\n').SkipWhile(line => !line.StartsWith($"| {heading} |"))
            .TakeWhile(line => line.StartsWith('|')).Skip(2).ToArray();
        Assert.True(rows.Length > 0, $"There is no table headed '{heading}'.");
        return new([.. rows.Select(row => Regex.Match(row, "`(.+?)`").Groups[1].Value)]);
    }

    /// <summary>What breaks the order, in a compilation whose paths count from the project's folder.</summary>
    public string[] Violations(Compilation compilation)
    {
        var trees = compilation.SyntaxTrees;
        string[] mismatches =
        [
            .. trees.Where(tree => Level(tree) == Root && tree.FilePath.Contains('/'))
                .Select(tree => $"{tree.FilePath} is in no listed folder."),
            .. folders.Where((_, level) => trees.All(tree => Level(tree) != level))
                .Select(folder => $"{folder} is listed, but has no files."),
        ];
        return mismatches.Length > 0
            ? mismatches
            : [.. trees.SelectMany(tree => UpwardUses(compilation.GetSemanticModel(tree))).Distinct()];
    }

    // Doc comments are trivia, which DescendantNodes leaves out.
    private IEnumerable<string> UpwardUses(SemanticModel model)
    {
        var (file, level) = (model.SyntaxTree.FilePath, Level(model.SyntaxTree));
        foreach (var node in model.SyntaxTree.GetRoot().DescendantNodes())
        {
            if (node is not (SimpleNameSyntax or BaseObjectCreationExpressionSyntax))
            {
                continue;
            }

            var found = model.GetSymbolInfo(node);
            if ((found.Symbol ?? found.CandidateSymbols.FirstOrDefault()) is not { } symbol)
            {
                // A name that is not resolved could hide anything.
                if (model.GetTypeInfo(node).Type is IErrorTypeSymbol && !Keywords.Contains(node.ToString()))
                {
                    yield return $"{file}: {node} is not resolved.";
                }
            }
            else if (symbol is not INamespaceSymbol && Level(symbol) is { } used && used < level)
            {
                var name = symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);
                var above = used == Root ? "the project's root" : folders[used];
                yield return $"{file}: {folders[level]} uses {name} from {above}.";
            }
        }
    }

    // A partial type is as low as its lowest part, and each of its members is where it is written.
    private int? Level(ISymbol symbol) => symbol.Locations.Where(location => location.IsInSource)
        .Max(location => (int?)Level(location.SourceTree!));

    private int Level(SyntaxTree tree) => Array.IndexOf(
        folders, folders.Where(folder => tree.FilePath.StartsWith(folder + "/")).MaxBy(folder => folder.Length));
}
