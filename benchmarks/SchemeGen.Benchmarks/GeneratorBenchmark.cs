using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SchemeGen.Generator;

namespace SchemeGen.Benchmarks;

/// <summary>
/// Runs the generator on the sources of the catalogue, each time with a new driver, so nothing is cached.
/// </summary>
internal sealed class GeneratorBenchmark : Benchmark
{
    private const int Runs = 60;

    public override string Usage => "generator";

    public override string Summary =>
        "The generator's time for the whole catalogue: run 1, runs 2 to 12, runs 50 to 60, after an unrelated edit.";

    public override void Run(Arguments arguments)
    {
        var catalogue = Catalogue();
        var seconds = new double[Runs];
        GeneratorDriver driver = null!;
        for (var run = 0; run < Runs; run++)
        {
            var start = Stopwatch.GetTimestamp();
            driver = CSharpGeneratorDriver.Create(new SchemeGenerator()).RunGenerators(catalogue.Clone());
            seconds[run] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        var result = driver.GetRunResult();
        if (result.Diagnostics is [var fault, ..])
        {
            throw new InvalidOperationException($"The catalogue does not compile: {fault}");
        }

        var edited = catalogue.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;"));
        var clock = Stopwatch.StartNew();
        driver.RunGenerators(edited);
        var afterEdit = clock.Elapsed.TotalSeconds;

        // The JIT compiler takes some tens of runs to optimise the generator and the compiler under it.
        var (early, warm) = (Median(seconds[1..12]), Median(seconds[^11..]));
        Console.WriteLine(Invariant($"schemes {result.GeneratedTrees.Length} seconds ") + Invariant(
            $"cold {seconds[0]:F3} early {early:F3} warm {warm:F3} after-edit {afterEdit:F3}"));
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);

    private static CSharpCompilation Catalogue()
    {
        var assembly = typeof(GeneratorBenchmark).Assembly;
        var trees = new List<SyntaxTree>();
        var names = assembly.GetManifestResourceNames();
        foreach (var name in names.Where(name => name.StartsWith("Schemes.", StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            trees.Add(CSharpSyntaxTree.ParseText(reader.ReadToEnd()));
        }

        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        return CSharpCompilation.Create(
            "Catalogue", trees, libraries.Select(path => MetadataReference.CreateFromFile(path)));
    }
}
