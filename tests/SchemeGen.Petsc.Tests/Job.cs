using System.Runtime.InteropServices;

// One job at a time: each wants all the cores, and jobs inherit the environment.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace SchemeGen.Petsc.Tests;

/// <summary>Starts <see cref="Program"/> on some ranks, or skips the test where MPI or PETSc is absent.</summary>
internal static class Job
{
    // Ranks that share cores with each other, or with other tests, must not wait by spinning. The ob1 layer keeps to
    // the chosen transports, and saves the search for a fast network.
    private static readonly string[] Crowded =
        ["--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1", "--mca", "pml", "ob1"];

    public static void SkipUnlessInstalled() => Skip.IfNot(
        Mpirun.IsInstalled && NativeLibrary.TryLoad("libpetsc_real.so.3.18", out _),
        "Needs the Debian packages libpetsc-real3.18 and openmpi-bin.");

    public static Mpirun Run(int ranks, params string[] arguments)
    {
        SkipUnlessInstalled();
        return Mpirun.Run(ranks, TimeSpan.FromMinutes(4), Crowded, arguments);
    }

    public static Mpirun Succeeded(this Mpirun job)
    {
        Assert.True(job.ExitCode == 0, $"Exit code {job.ExitCode}.\n{job.Output}\n{job.Errors}");
        return job;
    }
}
