using System.Globalization;

namespace SchemeGen.Samples.Tests;

/// <summary>Captures the console. A process has only one, so the tests that use it form one collection.</summary>
[CollectionDefinition(nameof(Printed), DisableParallelization = true)]
public sealed class Printed
{
    internal static string By(Action program)
    {
        var (console, culture, text) =
            (Console.Out, CultureInfo.CurrentCulture, new StringWriter(CultureInfo.InvariantCulture));
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.SetOut(text);
        try
        {
            program();
            return text.ToString().ReplaceLineEndings("\n");
        }
        finally
        {
            Console.SetOut(console);
            CultureInfo.CurrentCulture = culture;
        }
    }
}
