namespace SchemeGen.Petsc.Tests;

/// <summary>Programs in which one rank goes wrong while the other goes on.</summary>
internal static class Faults
{
    public const string Message = "The sensor file is unreadable.";

    public static int Run(string[] args)
    {
        // A careless program, which would hide the message and leave the other rank waiting.
        try
        {
            using var world = PetscSession.Start(args);
            Provoke(args[1], world);
        }
        catch (IOException) when (args[1] != "unhandled")
        {
        }

        return 0;
    }

    private static void Provoke(string fault, PetscSession world)
    {
        var reaction = Reaction.From((_, t, u) => fault == "reaction" && world.Rank == 1 && t > 0.5 ? Fail() : -u);
        var run = new Case(new L1(), new(Cases.Square(1), 0.5) { Initial = Cases.Wave, Reaction = reaction });
        var u = run.Solve(world, step => fault != "callback" || world.Rank == 0 || step.State.L2Norm() > 0).Final;
        _ = (fault, world.Rank) switch
        {
            ("caught" or "unhandled", 1) => Fail(),
            ("mismatch", 1) => u.MaxNorm(),
            _ => u.L2Norm(),
        };
        Console.WriteLine("finished");
    }

    private static double Fail() => throw new IOException(Message);
}
