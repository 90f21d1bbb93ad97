namespace SchemeGen.Petsc.Tests;

public sealed class FailureTests
{
    [SkippableTheory]
    [InlineData("reaction", Faults.Message)]
    [InlineData("caught", Faults.Message)]
    [InlineData("unhandled", Faults.Message)]
    [InlineData("mismatch", "It has called MaxNorm, but not all ranks have.")]
    [InlineData("callback", "It has called L2Norm, but not all ranks have.")]
    public void FailureOnOneRankEndsAllWithItsMessage(string fault, string message)
    {
        var job = Job.Run(2, "fail", fault);
        Assert.NotEqual(0, job.ExitCode);
        Assert.Contains("Rank 1 of 2 failed.", job.Errors);
        Assert.Contains(message, job.Errors);
        Assert.DoesNotContain("finished", job.Output);
    }

    [SkippableTheory]
    [InlineData("-pc_type", "nonesuch", "PCSetFromOptions failed with error 86: Unable to find requested PC type")]
    [InlineData("-ksp_max_it", "1", "ConvergenceException: The linear solver failed at step 1")]
    public void PetscErrorsAreExceptions(string option, string value, string message)
    {
        var job = Job.Run(2, "heat", option, value);
        Assert.NotEqual(0, job.ExitCode);
        Assert.Contains(message, job.Errors);
    }

    [SkippableTheory]
    [InlineData("-ksp_type preonly -pc_type jacobi")]
    [InlineData("-ksp_type chebyshev -ksp_max_it 2")]
    [InlineData("-ksp_convergence_test skip -ksp_max_it 2")]
    public void SuccessThatPetscHasNotCheckedIsNotBelieved(string options)
    {
        var job = Job.Run(1, ["heat", .. options.Split(' ')]);
        Assert.NotEqual(0, job.ExitCode);
        Assert.Contains("with CONVERGED_ITS, at a relative residual of", job.Errors);
    }

    [SkippableFact]
    public void TheSearchCoversLaterVersionsAndABuildOfOnesOwn()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        var environment = new Dictionary<string, string> { ["PETSC_DIR"] = "/opt/petsc", ["PETSC_ARCH"] = "fast" };
        string[] wanted =
            ["/opt/petsc/fast/lib/libpetsc.so", "libpetsc_real.so.3.22", "libpetsc_real.so.3.18", "libpetsc.so.3.19"];
        Assert.Equal(wanted, Library.Candidates(environment.GetValueOrDefault).Intersect(wanted));
    }

    [Fact]
    public void WithoutPetscTheErrorNamesThePackage()
    {
        using var folder = new ScratchFolder();
        Environment.SetEnvironmentVariable("SCHEMEGEN_PETSC_LIBRARY", folder["libpetsc.so"]);
        try
        {
            var error = Assert.Throws<PetscException>(() => PetscSession.Start());
            Assert.Contains("apt-get install libpetsc-real3.18 openmpi-bin", error.Message);
            Assert.Contains("supports PETSc 3.18 and later", error.Message);
            Assert.Contains(folder["libpetsc.so"], error.Message);
        }
        finally
        {
            Environment.SetEnvironmentVariable("SCHEMEGEN_PETSC_LIBRARY", null);
        }
    }
}
