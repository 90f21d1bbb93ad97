using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// What a checkpoint of format 1 must have in common with the run that resumes from it. Three numbers stand in for the
/// caller's functions. Released files hold all this, so none of it may change.
/// </summary>
internal sealed class FormatOneIdentity
{
    private readonly (string Name, string Value)[] texts;
    private readonly (string Name, double Value)[] numbers;

    /// <summary>The identity of a run. All processes must take it together.</summary>
    public FormatOneIdentity(RunSettings run)
    {
        var (system, grid, options) = (run.System, run.Grid, run.Options);
        var kept = options.KeepEveryStep ? "every step" : "the last step";
        texts =
        [
            ("the scheme", run.Scheme.Name),
            ("the number of unknowns", Invariant($"{system.Size}")),
            ("the derivative", run.Derivatives),
            ("the number of steps", Invariant($"{grid.Steps}")),
            ("the number of starting weights", Invariant($"{run.Corrections}")),
            ("the linearisation", options.Linearisation.ToString()),
            ("the history", options.History.ToString()),
            ("the output", Invariant($"{kept} and {options.OutputTimes.Count} times")),
        ];
        numbers =
        [
            ("the start", grid.Start),
            ("the end", grid.End),
            ("the sum of the grid's times", grid.IsUniform ? 0 : Enumerable.Range(1, grid.Steps).Sum(grid.Elapsed)),
            ("the sum of the output times", options.OutputTimes.Sum()),
            ("the tempering", run.Tempering),
            ("a measure of the initial value", Measure(system.Initial)),
            ("a measure of the initial rate", Measure(system.InitialRate ?? [])),
            ("a measure of the equation", Measure(Probe(run))),
        ];
    }

    /// <summary>Throws if the archive has another identity.</summary>
    public void Check(Archive archive)
    {
        foreach (var (name, value) in texts)
        {
            if (archive.Transfer(value) is var stored && stored != value)
            {
                throw Fact.Mismatch(name, stored, value);
            }
        }

        foreach (var (name, value) in numbers)
        {
            if (archive.Transfer(value) is var stored && !stored.Equals(value)
                && !(Math.Abs(stored - value) <= 1e-9 * Math.Abs(value)))
            {
                throw Fact.Mismatch(name, Invariant($"{stored}"), Invariant($"{value}"));
            }
        }
    }

    // sqrt(sum (x_i - 0.5 |x_i|)^2 (1 + i / n)): it sees signs and positions, and nothing in it cancels.
    private static double Measure(double[] x) =>
        Math.Sqrt(x.Select((value, i) => Math.Pow(value - Math.Abs(value) / 2, 2) * (1 + (double)i / x.Length)).Sum());

    // The right-hand side R + g - K u at the end of the grid, for u_i = u0_i + (1 + i mod 7) / 64.
    private static double[] Probe(RunSettings run)
    {
        var (system, t, load) = (run.System, run.Grid.End, new double[run.System.Size]);
        double[] u = [.. system.Initial.Select((value, i) => value + (1 + i % 7) / 64.0)];
        system.Constrain(t, u);
        system.AddStiffness(-1, u, load);
        system.AddSource(t, 1, load);
        if (system.Reaction != ReactionForm.None)
        {
            system.AddReaction(t, 1, u, load);
        }

        var sum = new Combination();
        sum.Add(1, load);
        foreach (var source in system.SeparableSources)
        {
            sum.Add(source.Forcing.At(t, run.Grid.Elapsed(run.Grid.Steps)), source.Load);
        }

        sum.Evaluate(0, load);
        system.ClearFixed(load);
        return load;
    }
}
