using System.Text.Json;

namespace SchemeGen.Petsc.Tests;

/// <summary>What the last rank saw of a run: the nodal values, and norms over all ranks.</summary>
internal sealed record Outcome(double[] Values, double[] Measures, long Unknowns, string Solver)
{
    public static readonly Point Probe = new(0.3);

    public static Point Slope(Point p) => new(p.X);
}

/// <summary>The program that each rank runs. Its first argument says what to do.</summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        if (args[0] == "fail")
        {
            return Faults.Run(args);
        }

        using var world = PetscSession.Start(args);
        switch (args[0])
        {
            case "solve":
                Report(world, Cases.All.ToDictionary(named => named.Key, named => Solve(named.Value(), world)));
                break;
            case "heat":
                Report(world, Solve(Cases.Heat(), world));
                break;
            case "conductors":
                new Conductors(world).Check();
                break;
            default:
                Report(world, new Behaviours(world, args[1]).RunAll());
                break;
        }

        return 0;
    }

    private static Outcome Solve(Case run, PetscSession world)
    {
        var solution = run.Solve(world);
        var u = solution.Final;
        double[] measures =
        [
            u.Integral(), u.L2Norm(), u.H1Seminorm(), u.H1Norm(), u.MaxNorm(), u.At(Outcome.Probe),
            u.L2Error(Cases.Wave), u.H1Error(Cases.Wave, Outcome.Slope), u.MaxError(Cases.Wave),
        ];
        return new([.. u.Gather().Values], measures, solution.Statistics.Unknowns, solution.Statistics.LinearSolver);
    }

    private static void Report<T>(PetscSession world, T result)
    {
        if (world.Rank == world.Size - 1)
        {
            Console.WriteLine(JsonSerializer.Serialize(result));
        }
    }
}
