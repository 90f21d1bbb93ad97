namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Writes a struct that holds some numbers and vectors, and applies a formula to rows of the unknowns.
/// </summary>
internal static class RowFormula
{
    public static void Emit(
        CodeWriter code,
        string name,
        string summary,
        IReadOnlyList<string> parameters,
        Action body,
        bool addsLoad = false)
    {
        code.Summary(summary);
        code.Block(code.Call($"private readonly struct {name}", parameters, " : IRowFormula"), () =>
        {
            if (addsLoad)
            {
                code.Line("public static bool AddsLoad => true;");
                code.Gap();
            }

            code.Line("[MethodImpl(MethodImplOptions.AggressiveInlining)]");
            code.Block("public void Apply(ref Row row)", body);
        });
    }
}
