using SchemeGen.Tests.Numerics;

// The test assembly also runs drawn problems without the test runner, saves checkpoints for new cases, and is the
// process that a test starts, with a limit on its memory or to kill it.
if (args is ["draws", var first, ..])
{
    return SchemeGen.Tests.Draws.Survey.Print(int.Parse(first), int.Parse(args[^1]));
}

if (args is ["tolerances", var from, ..])
{
    return SchemeGen.Tests.Draws.ToleranceSurvey.Print(int.Parse(from), int.Parse(args[^1]));
}

if (args[0] == SchemeGen.Tests.Stepping.FormatTwoTests.Command)
{
    SchemeGen.Tests.Stepping.FormatTwoTests.SaveMissing();
    return 0;
}

if (args[0] == MemoryLimitTests.Command)
{
    MemoryLimitTests.RunAll();
    return 0;
}

SchemeGen.Tests.Stepping.CheckpointTests.SaveOnEveryStepUntilKilled(args[0]);
return 0;
