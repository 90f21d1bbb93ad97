using SchemeGen.Tests.Numerics;

// The test assembly is also the process that a test starts, with a limit on its memory or to kill it.
if (args[0] == MemoryLimitTests.Command)
{
    MemoryLimitTests.RunAll();
    return;
}

SchemeGen.Tests.Stepping.CheckpointTests.SaveOnEveryStepUntilKilled(args[0]);
