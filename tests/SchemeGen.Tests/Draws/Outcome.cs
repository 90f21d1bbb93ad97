namespace SchemeGen.Tests.Draws;

internal enum Verdict
{
    Right,
    Warned,
    Threw,
    SilentlyWrong,
    Crashed,
}

/// <summary>What became of a draw. The evidence is its worst reading, or what the run said.</summary>
internal sealed record Outcome(string Kind, string Draw, Verdict Verdict, bool IsWellResolved, string Evidence)
{
    public bool IsFailure => Verdict is Verdict.SilentlyWrong or Verdict.Crashed;

    public override string ToString() => $"{Verdict} | {Draw} | {Evidence}";
}
