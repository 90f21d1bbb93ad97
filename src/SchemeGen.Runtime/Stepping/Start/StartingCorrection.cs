using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.CompilerServices;

/// <summary>
/// The term sum_j w_(n,j) v^j of each step. Weights that the caller asked for are always used in full. The default ones
/// are tried on the first steps and dropped unless they help, and later they stop correcting for the powers that they
/// have fitted once the solution has parted from those.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StartingCorrection
{
    private const int FirstCheck = 8, LeastDrives = 4;

    private readonly ConvolutionMemory[] memories;
    private readonly StartingWeights?[] weights;
    private readonly StartingFit?[] fits;
    private readonly StartingBlock block;
    private readonly InitialDerivatives drive;
    private readonly TimeGrid grid;
    private readonly RunLog log;
    private readonly Combination sum = new();
    private readonly double[] padded = new double[WeightPiece.Width], fitted, latest;
    private readonly double[][] values = new double[WeightPiece.Width][];
    private readonly bool isTempered;
    private double[][] first = [];
    private Use use;

    internal StartingCorrection(
        Semidiscrete system,
        TimeGrid grid,
        ConvolutionMemory[] memories,
        StartingWeights?[] weights,
        bool isDefault,
        StartingBlock block,
        InitialDerivatives drive,
        RunLog log)
    {
        (this.grid, this.memories, this.weights, this.block) = (grid, memories, weights, block);
        (this.drive, this.log, use) = (drive, log, isDefault ? Use.WhileItFits : Use.Always);
        isTempered = Decay(grid.Steps) != 1;
        (fits, fitted, latest) = (new StartingFit?[weights.Length], new double[system.Size], new double[system.Size]);
        Count = 0;
        for (var g = 0; g < weights.Length; g++)
        {
            fits[g] = weights[g] is { } own ? new(system, memories[g].Group, own.Exponents, grid.Span) : null;
            Count = Math.Max(Count, weights[g]?.Count ?? 0);
        }
    }

    // Checkpoints hold these numbers.
    private enum Use
    {
        Never = 0,
        Always = 1,
        WhileItFits = 2,
        ForMemoryOnly = 3,
    }

    /// <summary>The number m of weights in use.</summary>
    internal int Count
    {
        get => log.Statistics.Corrections;
        private set => log.Statistics.Corrections = value;
    }

    /// <summary>v^j. Beyond the weights in use it is some other vector, whose weight is 0.</summary>
    /// <param name="j">The step, from 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] Value(int j) => values[j - 1];

    /// <summary>The weights of v^1, v^2, ... in step n, followed by zeros. They last until the next call.</summary>
    /// <param name="group">The group.</param>
    /// <param name="n">The step.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> At(int group, int n) =>
        !isTempered && weights[group]?.Piece is { } piece && piece.Covers(n) ? piece.At(n) : Padded(group, n);

    /// <summary>Whether the weights make the scheme exact for a source t^mu.</summary>
    internal bool Corrects(double mu) => Count > 0 && memories.Zip(weights).All(pair =>
        pair.Second?.Exponents.Any(s => Math.Abs(s - pair.First.Derivative.Alpha - mu) < 1e-6) == true);

    /// <summary>Solves for u^1 to u^m together, and returns them; or none, if the weights are dropped.</summary>
    internal double[][] SolveBlock()
    {
        var u = use == Use.Always ? block.Solve(weights, Count) : Try();
        (use, Count, first) = (u.Length == 0 ? Use.Never : use, u.Length, Deviations(u));
        ListValues();
        return u;
    }

    /// <summary>Sees u^n, and compares it with the fit each time that n has doubled.</summary>
    internal void Watch(int n, double[] u)
    {
        if (use == Use.WhileItFits && BitOperations.IsPow2(n) && n >= FirstCheck)
        {
            Compare(n, u);
        }
    }

    /// <summary>Saves the state after a step, or restores it. Runs saved in format 1 used all weights.</summary>
    internal void Transfer(Archive archive, int n)
    {
        use = archive.Version == 1 ? Use.Always : (Use)archive.Transfer((long)use);
        Count = use == Use.Never ? 0 : Count;
        foreach (var own in archive.Version == 1 ? weights : [])
        {
            own?.KeepInFull();
        }

        if (use is < Use.Never or > Use.ForMemoryOnly || n < Count)
        {
            throw new InvalidDataException(Invariant($"its starting weights do not fit its step {n}"));
        }

        Array.Resize(ref first, Count);
        for (var j = 0; j < first.Length; j++)
        {
            archive.Transfer(first[j] ??= new double[latest.Length]);
        }

        ListValues();
    }

    [MethodImpl(Compile.Kernel)]
    private double[] Padded(int group, int n)
    {
        var w = weights[group] is { } own ? own.At(n, use == Use.ForMemoryOnly) : [];
        for (var j = 0; j < first.Length; j++)
        {
            padded[j] = j >= w.Length ? 0 : isTempered ? w[j] * Decay(n - 1 - j) : w[j];
        }

        return padded;
    }

    private void ListValues()
    {
        for (var j = 0; j < values.Length && first.Length > 0; j++)
        {
            values[j] = first[Math.Min(j, first.Length - 1)];
        }
    }

    private double[][] Try()
    {
        var warnings = log.Warnings.Count;
        try
        {
            if (Count < grid.Steps && block.Solve(weights, Count) is var u
                && Helps([.. u, block.Step(Count + 1, u, weights)]))
            {
                return u;
            }
        }
        catch (ConvergenceException)
        {
            // The steps are now taken without the weights, and report what is wrong if they fail too.
        }

        log.Warnings.RemoveRange(warnings, log.Warnings.Count - warnings);
        return [];
    }

    private bool Helps(double[][] u)
    {
        var v = Deviations(u);
        for (var j = 0; j < v.Length; j++)
        {
            Team.Serial.Combine(1 / Decay(j + 1), v[j], 0, v[j], v[j]);
        }

        var (last, horizon) = (Math.Min(grid.Steps, Math.Max(u.Length, LeastDrives)), Math.Min(grid.Steps, FirstCheck));
        var drives = new double[last + 1][];
        for (var n = 0; n <= last; n++)
        {
            drives[n] = drive.RightSide(grid.Elapsed(n));
        }

        var (helps, harms) = (false, false);
        foreach (var fit in fits)
        {
            var verdict = fit?.Judge(v, drives, horizon) ?? default;
            (helps, harms) = (helps || verdict.Helps, harms || verdict.Harms);
        }

        return helps && !harms;
    }

    private void Compare(int n, double[] u)
    {
        Deviation(n, u, latest);
        for (var g = 0; g < fits.Length; g++)
        {
            if (weights[g] is { } own)
            {
                var w = own.Extrapolation(n);
                sum.Clear();
                for (var j = 0; j < w.Length; j++)
                {
                    sum.Add(w[j] * Decay(n - 1 - j), first[j]);
                }

                sum.Evaluate(0, fitted);
                use = fits[g]!.HasOutgrown(fitted, latest, first[w.Length - 1]) ? Use.ForMemoryOnly : use;
            }
        }
    }

    private double Decay(int steps) => memories[0].Data.Decay(grid.Elapsed(steps));

    private double[][] Deviations(double[][] u) =>
        [.. u.Select((value, j) => Deviation(j + 1, value, new double[value.Length]))];

    private double[] Deviation(int n, double[] u, double[] v)
    {
        foreach (var memory in memories)
        {
            sum.Clear();
            sum.Add(1, u);
            memory.Data.Add(-1, grid.Elapsed(n), sum);
            sum.Evaluate(memory.Group.Start, v.AsSpan(memory.Group.Start, memory.Group.Length));
        }

        return v;
    }
}
