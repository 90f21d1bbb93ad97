using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Sees when a step has leapt over 0, although the equation cannot cross it. Up to order 1, a quantity that a rate such
/// as u / (K + u) or u^2 consumes stays on its side. Beyond 0 that rate consumes it just the same, so the step has a
/// second solution there, from which the run would never return.
/// </summary>
internal sealed class ZeroBarrier(Semidiscrete system, Block block)
{
    /// <summary>The share of the leading weight from which a reaction drives a value away from 0.</summary>
    public const double Runaway = 0.05;

    // For each component, or for each field: 1 or -1, 0 until it has a sign, and NaN where it may have either.
    private readonly double[] sides = new double[system.HasOwnScales ? system.Size : system.Groups.Count];
    private bool[]? isConfined;

    /// <summary>Whether some quantities must now stay on their side.</summary>
    public bool IsUp { get; private set; }

    /// <summary>
    /// Begins a step, and takes the side of each quantity that has none yet from the value before it.
    /// </summary>
    public void Begin(double[] previous)
    {
        IsUp = false;
        for (var g = 0; g < system.Groups.Count; g++)
        {
            var (start, length, derivative) = system.Groups[g];
            for (var part = Part(start); part <= Part(start + length - 1); part++)
            {
                sides[part] = derivative.Alpha > 1 ? double.NaN : sides[part] != 0 ? sides[part]
                    : system.HasOwnScales ? Math.Sign(previous[part])
                    : Math.Sign(system.SumOverProcesses(TensorPrimitives.Sum<double>(previous.AsSpan(start, length))));
            }
        }
    }

    /// <summary>Looks at the solved stages, and goes up if one has leapt.</summary>
    public bool Rises(double[] shifts, double elapsed)
    {
        for (var k = 0; k < block.Count && !IsUp; k++)
        {
            IsUp = system.OnAnyProcess(MayRunAway(k)) && HasLeapt(k, shifts, elapsed);
        }

        return IsUp;
    }

    /// <summary>Lets all quantities go where they will, until the next step.</summary>
    public void Lower() => IsUp = false;

    /// <summary>Whether a stage is beyond the barrier. It is asked only while that is up.</summary>
    public bool IsCrossed()
    {
        var isCrossed = false;
        foreach (var stage in block.Stages)
        {
            for (var i = 0; i < stage.Length; i++)
            {
                isCrossed |= isConfined![Part(i)] && IsBeyond(i, stage[i]);
            }
        }

        return system.OnAnyProcess(isCrossed);
    }

    /// <summary>Mirrors the entries of a stage that are beyond the barrier.</summary>
    public void Reflect(double[] stage)
    {
        for (var i = 0; i < stage.Length && IsUp; i++)
        {
            stage[i] = isConfined![Part(i)] && IsBeyond(i, stage[i]) ? -stage[i] : stage[i];
        }
    }

    // The fields of a system are equally long.
    private int Part(int i) => system.HasOwnScales ? i : sides.Length == 1 ? 0 : i / (system.Size / sides.Length);

    private bool IsBeyond(int i, double value) => value * sides[Part(i)] < 0;

    // A test that costs no evaluation, and so can be made on every step.
    private bool MayRunAway(int k)
    {
        var (u, reaction, length) = (block.Stages[k], block.Reactions[k], system.Size / sides.Length);
        for (var part = 0; part < sides.Length; part++)
        {
            var side = sides[part];
            if (length == 1 ? side * u[part] < 0 && side * reaction[part] < 0 : Math.Abs(side) > 0
                && system.Team.Sum(length, Vectors.Grain, new RunawayJob(u, reaction, part * length, side)) > 0)
            {
                return true;
            }
        }

        return false;
    }

    private bool HasLeapt(int k, double[] shifts, double elapsed)
    {
        var (u, t, size) = (block.Stages[k], block.Times[k], system.Size);
        var (beyond, mirrored, atZero) = (new double[size], new double[size], new double[size]);
        var (mass, before, across) = (new double[size], new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            beyond[i] = IsBeyond(i, u[i]) ? u[i] : 0;
            (mirrored[i], atZero[i]) = (u[i] - 2 * beyond[i], u[i] - beyond[i]);
        }

        system.AddMass(1, beyond, mass);
        system.AddReaction(t, 1, mirrored, before);
        system.AddRightSide(t, elapsed, atZero, across);
        isConfined = new bool[sides.Length];
        foreach (var (g, (start, length, _)) in system.Groups.Index())
        {
            for (var part = Part(start); part <= Part(start + length - 1); part++)
            {
                var range = system.HasOwnScales ? part..(part + 1) : start..(start + length);
                double Outwards(double[] load) =>
                    system.SumOverProcesses(TensorPrimitives.Dot<double>(load.AsSpan(range), beyond.AsSpan(range)));

                // The reaction pushes outwards on both sides of 0, but nothing does at 0 itself.
                var runsAway = Outwards(block.Reactions[k]) > Runaway * shifts[g] * Outwards(mass);
                var (isPushed, isConsumed) = (Outwards(across) > 0, Outwards(before) > 0);
                isConfined[part] = runsAway && isConsumed && !isPushed;
                sides[part] = !isPushed ? sides[part] : system.HasOwnScales ? -sides[part] : double.NaN;
            }
        }

        return Array.IndexOf(isConfined, true) >= 0;
    }

    // Its sum is above 0 if a value lies beyond 0 and its reaction points further out.
    private readonly struct RunawayJob(double[] u, double[] reaction, int first, double side) : IRangeSum
    {
        [MethodImpl(Compile.Kernel)]
        public double Run(int start, int end, int worker)
        {
            var (i, found) = (first + start, Vector<long>.Zero);
            for (; i <= first + end - Vector<double>.Count; i += Vector<double>.Count)
            {
                found |= Vector.LessThan(side * new Vector<double>(u, i), Vector<double>.Zero)
                    & Vector.LessThan(side * new Vector<double>(reaction, i), Vector<double>.Zero);
            }

            var isFound = found != Vector<long>.Zero;
            for (; i < first + end; i++)
            {
                isFound |= side * u[i] < 0 && side * reaction[i] < 0;
            }

            return isFound ? 1 : 0;
        }
    }
}
