using System.CommandLine;

namespace SchemeGen.Samples.Examples;

/// <summary>A sample that runs by name. Its code is one file in this folder, which needs nothing else from here.</summary>
internal sealed class Example
{
    private readonly string description;
    private readonly Action<string> run;
    private readonly bool writesFiles;

    /// <summary>A sample that only prints.</summary>
    public Example(string name, string description, Action run) =>
        (Name, this.description, this.run) = (name, description, _ => run());

    /// <summary>A sample that writes files into the folder that it is given.</summary>
    public Example(string name, string description, Action<string> run) =>
        (Name, this.description, this.run, writesFiles) = (name, description, run, true);

    /// <summary>Every sample, in the order of --help. To add one, write its file and list it here.</summary>
    public static IReadOnlyList<Example> All { get; } =
    [
        new("relaxation", "A scalar equation beside its exact solution.", Relaxation.Run),
    ];

    /// <summary>The name of its command.</summary>
    public string Name { get; }

    /// <summary>The command that runs it.</summary>
    public Command ToCommand()
    {
        var command = new Command(Name, description);
        if (!writesFiles)
        {
            command.SetAction(_ => run(""));
            return command;
        }

        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder for the files.",
            DefaultValueFactory = _ => "output",
        };
        command.Add(output);
        command.SetAction(parsed => run(Directory.CreateDirectory(parsed.GetRequiredValue(output)).FullName));
        return command;
    }
}
