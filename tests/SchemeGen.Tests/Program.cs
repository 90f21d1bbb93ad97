// The test assembly also runs drawn problems without the test runner, and is the process that a test starts and kills.
if (args is ["draws", var first, ..])
{
    return SchemeGen.Tests.Draws.Survey.Print(int.Parse(first), int.Parse(args[^1]));
}

SchemeGen.Tests.Stepping.CheckpointTests.SaveOnEveryStepUntilKilled(args[0]);
return 0;
