using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Reading;

namespace SchemeGen.Generator;

/// <summary>Completes each partial class that declares a scheme or a reaction.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class SchemeGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        foreach (var kind in AttributeKinds.All)
        {
            var sources = context.SyntaxProvider
                .ForAttributeWithMetadataName(
                    kind.MetadataName(), (node, _) => node is TypeDeclarationSyntax, DeclarationReader.Read)
                .Where(source => source is not null);

            // Positions are left behind here, so an edit that only moves a declaration compiles nothing again.
            var outcomes = sources
                .Select((source, _) => source!.Declaration).WithTrackingName(nameof(Declaration))
                .Select((declaration, _) => Outcome.Of(declaration)).WithTrackingName(nameof(Outcome));

            context.RegisterSourceOutput(
                outcomes.Where(outcome => outcome.Code is not null),
                (output, outcome) => output.AddSource(outcome.FileName, outcome.Code!));
            context.RegisterSourceOutput(
                outcomes.Where(outcome => outcome.Fault is not null).Combine(sources.Collect()),
                (output, failure) => output.ReportDiagnostic(Describe(failure.Left, failure.Right)));
        }
    }

    private static Diagnostic Describe(Outcome outcome, IEnumerable<Source?> sources)
    {
        var (source, fault) =
            (sources.First(source => source!.Declaration.Type.FullName == outcome.FullName)!, outcome.Fault!);
        return Diagnostic.Create(fault.Rule, source.Locate(fault), fault.Message);
    }
}
