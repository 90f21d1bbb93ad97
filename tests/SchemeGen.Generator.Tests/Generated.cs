using System.Collections.Immutable;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace SchemeGen.Generator.Tests;

/// <summary>One run of the generator on a user's source, whose output can be compiled and loaded.</summary>
internal sealed class Generated
{
    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Declared",
        [Parse("global using SchemeGen;")],
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is
                "System.Runtime.dll" or "System.Private.CoreLib.dll" or "System.Numerics.Vectors.dll"
                or "SchemeGen.Runtime.dll")
            .Select(path => MetadataReference.CreateFromFile(path)),
        new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));

    private readonly Compilation output;
    private System.Reflection.Assembly? assembly;

    public Generated(string source)
    {
        Driver = NewDriver().RunGeneratorsAndUpdateCompilation(Compilation(source), out output, out var diagnostics);
        Diagnostics = diagnostics;
    }

    public GeneratorDriver Driver { get; }

    public ImmutableArray<Diagnostic> Diagnostics { get; }

    /// <summary>The generated files, without the placeholders of refused declarations.</summary>
    public string[] Files =>
    [
        .. Driver.GetRunResult().GeneratedTrees.Select(tree => tree.ToString())
            .Where(text => !text.Contains(Emitting.PlaceholderEmitter.Remark)),
    ];

    public static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, Options);

    public static CSharpCompilation Compilation(string source) => Empty.AddSyntaxTrees(Parse(source));

    public static GeneratorDriver NewDriver() => CSharpGeneratorDriver.Create(
        [new SchemeGenerator().AsSourceGenerator()], parseOptions: Options, driverOptions: new(default, true));

    /// <summary>Declares classes S0, S1, ... with the given attributes.</summary>
    public static Generated Classes(params IEnumerable<string> attributes) =>
        new(string.Concat(attributes.Select((text, i) => $"{text} partial class S{i};\n")));

    public static string Function(string formula) =>
        $"[GeneratingFunction({SymbolDisplay.FormatLiteral(formula, true)})]";

    private static CSharpParseOptions Options => new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    public void AssertCompiles() =>
        Assert.True(
            output.GetDiagnostics().Where(d => d.Severity >= DiagnosticSeverity.Warning).ToList() is var faults
                && faults.Count == 0,
            string.Join("\n", faults));

    /// <summary>Compiles and loads the output, and makes an instance of one class.</summary>
    public T Create<T>(string name, params object[] arguments)
    {
        if (assembly is null)
        {
            using var image = new MemoryStream();
            AssertCompiles();
            Assert.True(output.Emit(image).Success);
            image.Position = 0;
            assembly = new AssemblyLoadContext(null).LoadFromStream(image);
        }

        Assert.True(assembly.GetType(name)?.IsSubclassOf(typeof(T)), $"{name}: {string.Join("\n", Diagnostics)}");
        return (T)assembly.GetType(name)!.GetConstructors()[0].Invoke(
            System.Reflection.BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }

    public Scheme Scheme(int index, params object[] arguments) => Create<Scheme>($"S{index}", arguments);
}
