using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SchemeGen.Tests;

namespace SchemeGen.Generator.Tests;

/// <summary>A folder uses only the folders that docs/architecture.md lists under it.</summary>
public class LayerTests
{
    private const string Upper = """
        class High { public static int Count; }
        partial class Both { public Both(int n) { } public static void Above() { } }
        static class Extensions { public static void Extend<T>(this T value) { } }
        """;

    private static readonly string[] ImplicitUsings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("SchemeGen"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    [Theory]
    [InlineData("SchemeGen.Generator", "generator"), InlineData("SchemeGen.Runtime", "runtime")]
    public void NoFolderUsesOneAboveIt(string project, string table)
    {
        var folder = Path.Combine(Checkout.Root, "src", project);
        var files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'))
            .Where(file => !file.StartsWith("obj/") && !file.StartsWith("bin/")).Order()
            .Select(file => (file, File.ReadAllText(Path.Combine(folder, file))));
        var usings = XDocument.Load(Path.Combine(folder, $"{project}.csproj")).Descendants("Using")
            .Select(use => ((bool?)use.Attribute("Static") is true ? "static " : "") + use.Attribute("Include").Value)
            .Concat(ImplicitUsings).Select(name => $"global using {name};");
        var layers = Layers.FromTable(File.ReadAllText(Path.Combine(Checkout.Root, "docs", "architecture.md")), table);

        var violations = layers.Violations(Compile([.. files, ("Usings.cs", string.Concat(usings))]));

        Assert.True(violations.Length == 0, string.Join('\n', violations));
    }

    [Theory]
    [InlineData("High field;", "Lower uses High from Upper.")]
    [InlineData("void M() => Both.Above();", "Lower uses Both.Above() from Upper.")]
    [InlineData("Both M() => new(1);", "Lower uses Both.Both(int) from Upper.")]
    [InlineData("void M() => 1.Extend();", "Lower uses int.Extend<int>() from Upper.")]
    [InlineData("Missing field;", "Missing is not resolved.")]
    [InlineData("void M() => Both.Below();", null)]
    [InlineData("/** <see cref=\"High.Count\"/> */ int field;", null)]
    public void AnUpwardUseIsNamed(string member, string? violation)
    {
        var lower = $"class Low {{ {member} }} partial class Both {{ public static void Below() {{ }} }}";
        Assert.Equal(
            violation is null ? [] : [$"Lower/Inner/B.cs: {violation}"],
            new Layers("Upper", "Lower").Violations(Compile(("Upper/A.cs", Upper), ("Lower/Inner/B.cs", lower))));
    }

    [Fact]
    public void TheListAndTheFoldersMustAgree() => Assert.Equal(
        ["New/A.cs is in no listed folder.", "Old is listed, but has no files."],
        new Layers("Old").Violations(Compile(("New/A.cs", ""))));

    // The referenced compiler is older than the SDK's, and knows the keyword field only as a preview.
    private static CSharpCompilation Compile(params (string Path, string Text)[] files) => CSharpCompilation.Create(
        "Layered",
        files.Select(file => CSharpSyntaxTree.ParseText(file.Text, new(LanguageVersion.Preview), file.Path)),
        References,
        new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
}
