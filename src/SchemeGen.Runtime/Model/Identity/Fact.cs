using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>One thing that a checkpoint must have in common with the run that resumes from it.</summary>
/// <param name="Name">What a refusal calls it.</param>
/// <param name="Text">Its value in words, or nothing. Texts are compared only where there are no numbers.</param>
/// <param name="Numbers">Its value in numbers.</param>
internal sealed record Fact(string Name, string Text, Fingerprint? Numbers = null)
{
    /// <summary>The refusal of a file in which something has another value.</summary>
    public static InvalidDataException Mismatch(string name, string stored, string value) =>
        Refusal($"{name} is {stored} there, but {value} here");

    /// <summary>Writes the fact, or throws if the archive has another.</summary>
    public void Transfer(Archive archive, double start, Func<double, double> meanOverProcesses)
    {
        var (stored, elapsed) = (archive.Transfer(Text), 0.0);
        if (!archive.IsReading)
        {
            Numbers?.Write(archive, meanOverProcesses);
        }
        else if (!(Numbers?.Matches(archive, out elapsed) ?? stored == Text))
        {
            throw stored != Text ? Mismatch(Name, stored, Text)
                : Refusal(elapsed > 0 ? Invariant($"{Name} differs by t = {start + elapsed:G6}") : $"{Name} differs");
        }
    }

    private static InvalidDataException Refusal(string cause) =>
        new($"it belongs to another run: {cause}. Undo the change, or start afresh without ResumeFrom");
}
