// The test assembly is also the process that a test starts and kills.
SchemeGen.Tests.Stepping.CheckpointTests.SaveOnEveryStepUntilKilled(args[0]);
