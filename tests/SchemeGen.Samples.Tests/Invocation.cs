using SchemeGen.Samples.Commands;

namespace SchemeGen.Samples.Tests;

/// <summary>What one run of the command line returned and wrote.</summary>
internal sealed record Invocation(int ExitCode, string Output, string Error)
{
    public static Invocation Of(params string[] args) => Of(terminal => CommandLine.Run(args, terminal));

    public static Invocation Of(Func<Terminal, int> command)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var exitCode = command(new Terminal(output, error));
        return new(exitCode, output.ToString(), error.ToString());
    }
}
