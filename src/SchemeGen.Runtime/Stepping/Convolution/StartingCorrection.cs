using System.Numerics;
using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The term sum_j w_(n,j) v^j of each step. Weights that the caller asked for are always used in full. The default ones
/// are tried on the first steps and dropped unless they help, and later they stop correcting for the powers that they
/// have fitted once the solution has parted from those.
/// </summary>
internal sealed class StartingCorrection(Run run, StepTerms terms)
{
    private const int FirstCheck = 8;

    private Use use = run.Scheme.CorrectionCount is null ? Use.WhileItFits : Use.Always;
    private readonly Combination sum = new();
    private readonly double[] fitted = new double[run.System.Size], latest = new double[run.System.Size];
    private readonly StartingFit?[] fits = Array.ConvertAll(
        terms.Groups, group => group.Starting is { } weights ? new StartingFit(run.System, group.Range, weights.Exponents) : null);

    private double[][] first = [];

    // Checkpoints hold these numbers.
    private enum Use
    {
        Never = 0,
        Always = 1,
        WhileItFits = 2,
        ForMemoryOnly = 3,
    }

    /// <summary>Solves for u^1 to u^m together, and returns them; or none, if the weights are dropped.</summary>
    public double[][] SolveBlock()
    {
        var block = new StartingBlock(run, terms, run.Statistics.Corrections);
        var u = use == Use.Always ? block.Solve() : Try(block);
        (use, run.Statistics.Corrections) = (u.Length == 0 ? Use.Never : use, u.Length);
        first = [.. u.Select((value, j) => Deviation(j + 1, value, new double[value.Length]))];
        return u;
    }

    /// <summary>Adds the term of step n.</summary>
    public void Add(int n)
    {
        foreach (var group in terms.Groups)
        {
            var w = use != Use.Never && group.Starting is { } starting ? starting.At(n, use == Use.ForMemoryOnly) : [];
            for (var j = 0; j < w.Length; j++)
            {
                group.Nodal.Add(-w[j] * group.Baseline.Decay(run.Grid.Elapsed(n - 1 - j)), first[j]);
            }
        }
    }

    /// <summary>Sees u^n, and compares it with the fit each time that n has doubled.</summary>
    public void Watch(int n, double[] u)
    {
        if (use == Use.WhileItFits && BitOperations.IsPow2(n) && n >= FirstCheck && first.Length > 0)
        {
            Compare(n, u);
        }
    }

    /// <summary>Saves the state after a step, or restores it. Runs saved in format 1 used all weights.</summary>
    public void Transfer(Archive archive, int n)
    {
        use = archive.Version == 1 ? Use.Always : (Use)archive.Transfer((long)use);
        run.Statistics.Corrections = use == Use.Never ? 0 : run.Statistics.Corrections;
        if (use is < Use.Never or > Use.ForMemoryOnly || n < run.Statistics.Corrections)
        {
            throw new InvalidDataException(Invariant($"its starting weights do not fit its step {n}"));
        }

        Array.Resize(ref first, run.Statistics.Corrections);
        for (var j = 0; j < first.Length; j++)
        {
            archive.Transfer(first[j] ??= new double[run.System.Size]);
        }
    }

    private double[][] Try(StartingBlock block)
    {
        var (count, warnings) = (run.Statistics.Corrections, run.Warnings.Count);
        try
        {
            if (count < run.Grid.Steps && block.Solve() is var u && Helps([.. u, block.Continue(u)]))
            {
                return u;
            }
        }
        catch (ConvergenceException)
        {
            // The steps are now taken without the weights, and report what is wrong if they fail too.
        }

        run.Warnings.RemoveRange(warnings, run.Warnings.Count - warnings);
        return [];
    }

    private bool Helps(double[][] u)
    {
        double[][] v = [.. u.Select((value, j) => Deviation(j + 1, value, new double[value.Length]))];
        for (var j = 0; j < v.Length; j++)
        {
            TensorPrimitives.Divide(v[j], terms.Groups[0].Baseline.Decay(run.Grid.Elapsed(j + 1)), v[j]);
        }

        var times = Enumerable.Range(0, Math.Clamp(run.Grid.Steps, u.Length, Math.Max(u.Length, 4)) + 1).Select(run.Grid.Elapsed);
        var drive = times.Select(terms.InitialDerivatives.RightSide).ToArray();
        var verdicts = fits.OfType<StartingFit>().Select(fit => fit.Judge(v, drive, Math.Min(run.Grid.Steps, FirstCheck))).ToArray();
        return verdicts.Any(verdict => verdict.Helps) && !verdicts.Any(verdict => verdict.Harms);
    }

    private void Compare(int n, double[] u)
    {
        Deviation(n, u, latest);
        for (var g = 0; g < fits.Length; g++)
        {
            if (terms.Groups[g] is { Starting: { } starting } group)
            {
                var w = starting.Extrapolation(n);
                sum.Clear();
                for (var j = 0; j < w.Length; j++)
                {
                    sum.Add(w[j] * group.Baseline.Decay(run.Grid.Elapsed(n - 1 - j)), first[j]);
                }

                sum.Evaluate(0, fitted);
                use = fits[g]!.HasOutgrown(fitted, latest, first[w.Length - 1]) ? Use.ForMemoryOnly : use;
            }
        }
    }

    private double[] Deviation(int n, double[] u, double[] v)
    {
        foreach (var group in terms.Groups)
        {
            sum.Clear();
            sum.Add(1, u);
            group.Baseline.Add(-1, run.Grid.Elapsed(n), sum);
            sum.Evaluate(group.Range.Start, v.AsSpan(group.Range.Start, group.Range.Length));
        }

        return v;
    }
}
