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

    [Fact]
    public void WithoutPetscTheErrorNamesThePackage()
    {
        using var folder = new ScratchFolder();
        Environment.SetEnvironmentVariable("SCHEMEGEN_PETSC_LIBRARY", folder["libpetsc.so"]);
        try
        {
            var error = Assert.Throws<PetscException>(() => PetscSession.Start());
            Assert.Contains("apt-get install libpetsc-real3.18 openmpi-bin", error.Message);
            Assert.Contains(folder["libpetsc.so"], error.Message);
        }
        finally
        {
            Environment.SetEnvironmentVariable("SCHEMEGEN_PETSC_LIBRARY", null);
        }
    }
}
