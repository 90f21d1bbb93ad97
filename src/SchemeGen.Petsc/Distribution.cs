namespace SchemeGen.Petsc;

/// <summary>Shares a problem out among the ranks of a session, and writes its solution.</summary>
public static class Distribution
{
    /// <summary>
    /// The same problem, for all ranks to solve together. Each assembles and keeps only its own rows and their history.
    /// </summary>
    /// <param name="problem">The problem, which must be the same on all ranks.</param>
    /// <param name="world">The session.</param>
    /// <exception cref="ArgumentException">The mesh is too small to give each rank some nodes.</exception>
    public static Problem<DistributedField> Distributed(this Subdiffusion problem, PetscSession world)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(world);
        var (space, ranks) = (problem.Space, world.Ranks);
        return ranks.Together(nameof(Distributed), () => ranks.AllHave(space.NodeCount) && ranks.AllHave(space.Degree)
            ? new DistributedProblem(problem, ranks)
            : throw new ArgumentException(
                Invariant($"The ranks have different spaces; that of rank {ranks.Rank} has {space.NodeCount} nodes. ")
                + "Each rank must describe the whole problem.",
                nameof(problem)));
    }

    /// <summary>Writes the kept states as a time series, laid out as by <see cref="DistributedPvdWriter"/>.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="path">The .pvd file.</param>
    /// <param name="name">The field's name in the viewer.</param>
    public static void WritePvd(this Solution<DistributedField> solution, string path, string name = "u")
    {
        ArgumentNullException.ThrowIfNull(solution);
        var writer = new DistributedPvdWriter(path);
        foreach (var (time, state) in solution.Times.Zip(solution.States))
        {
            writer.Add(time, state, name);
        }
    }
}
