using System.Text.Json;

namespace SchemeGen.Petsc.Tests;

public sealed class BehaviourTests
{
    private static readonly Lazy<Mpirun> Shared = new(() =>
    {
        using var folder = new ScratchFolder();
        return Job.Run(2, "behave", folder["results"], "-objects_dump", "all");
    });

    public static IEnumerable<object[]> Names => Behaviours.Tests.Select(test => new object[] { test.Name });

    private static string[] Lines => Shared.Value.Succeeded().Output.Trim().Split('\n');

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void OnTwoRanks(string name)
    {
        var failure = JsonSerializer.Deserialize<Dictionary<string, string>>(Lines[0])[name];
        Assert.True(failure is null, $"{failure}\n{Shared.Value.Errors}");
    }

    // With -objects_dump, PETSc lists at its end the objects that were never destroyed.
    [SkippableFact]
    public void EveryObjectIsReleased() => Assert.Empty(Lines[1..]);
}
