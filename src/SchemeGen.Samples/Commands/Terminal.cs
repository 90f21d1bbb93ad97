using Spectre.Console;

namespace SchemeGen.Samples.Commands;

/// <summary>Where a command writes: results to one stream, progress and errors to the other.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error)
{
    private const int WidthOfFiles = 160;

    /// <summary>The streams of the process.</summary>
    public static Terminal Standard => new(Console.Out, Console.Error);

    /// <summary>Draws tables and text on <see cref="Output"/>.</summary>
    public IAnsiConsole Results { get; } = Open(Output, Output == Console.Out && !Console.IsOutputRedirected);

    /// <summary>Shows a bar on <see cref="Error"/> while the work runs and reports the fraction that is done.</summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work) =>
        Open(Error, Error == Console.Error && !Console.IsErrorRedirected)
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                var bar = context.AddTask(Markup.Escape(title), maxValue: 1);
                return work(fraction => bar.Value = fraction);
            });

    private static IAnsiConsole Open(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isScreen || console.Profile.Width <= 0)
        {
            console.Profile.Width = WidthOfFiles;
        }

        return console;
    }
}
