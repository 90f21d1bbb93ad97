using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Starting weights fit a sum of powers, P = sum_k a_k n^sigma_k, to v^1, ..., v^m, and correct every later step for
/// it. That helps where v is such a sum. After a stiff transient or a pulse it is not, and P grows without bound while
/// v does not. This class tells the two apart, for each component of an ODE or for a field as a whole.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="group">The unknowns that are judged.</param>
/// <param name="sigma">The exponents.</param>
/// <param name="span">The length of the run.</param>
internal sealed class StartingFit(Semidiscrete system, OrderGroup group, double[] sigma, double span)
{
    // The doubt that the correction may have, as a share of it: where the right-hand side is on from the start, which
    // gives the solution its power t^alpha, and where it is not, so that only a fit that is all but exact counts.
    private const double DoubtAtOnset = 0.5, DoubtWithoutOnset = 0.003;

    // Multiples of the solution by which P may be uncertain at the first check, and that it may reach at any.
    private const double MostUncertainty = 4, MostExcess = 1.3;

    // 0, and the exponents in their order.
    private readonly double[] rising = [0, .. Array.ConvertAll(StartingSolver.Ascending(sigma), k => sigma[k])];

    /// <summary>Whether the weights help some quantity, and whether they harm one.</summary>
    /// <param name="v">v^1 to v^(m+1), without their tempering.</param>
    /// <param name="drive">The right-hand side with u held at its baseline, at t_0 and some steps after it.</param>
    /// <param name="horizon">The last step before P is next checked.</param>
    public (bool Helps, bool Harms) Judge(double[][] v, double[][] drive, int horizon)
    {
        var (correction, doubt) = Measure(MissingMass, v);
        var uncertainty = Measure(s => Math.Pow(horizon, s), v).Doubt;
        var (sizes, drives) = (Array.ConvertAll(v, Sizes), Array.ConvertAll(drive, Sizes));
        var changes = Array.ConvertAll(drive, g => Sizes(Sum([1, -1], [g, drive[0]])));
        var (helps, harms, lowest) = (false, false, rising[1]);
        for (var i = 0; i < correction.Length; i++)
        {
            var (atStart, highest) = (drives[0][i], Largest(drives, v.Length + 1, i));
            var (onset, rises) = (atStart == 0 ? 0 : double.MinNumber(1, atStart / highest), true);
            for (var j = 1; j <= sigma.Length; j++)
            {
                rises &= sizes[j][i] >= sizes[j - 1][i] * Math.Pow((j + 1.0) / j, lowest);
            }

            helps |= doubt[i] < (DoubtAtOnset * onset * onset + (rises ? DoubtWithoutOnset : 0)) * correction[i];

            // A quantity that rises as fast as the lowest power, or that only others drive, is still small beside what
            // it will be. One that has already turned back will be smaller than it is.
            var (largest, widest) = (Largest(sizes, sizes.Length, i), Largest(changes, changes.Length, i));
            var allowed = rises || ((system.HasOwnScales || system.Groups.Count > 1) && highest == 0) ? double.MaxValue
                : (sizes[^1][i] < largest ? 1 : MostUncertainty) * largest;
            var hasPulse = widest > atStart / 10 && changes[^1][i] < 0.8 * widest
                || (widest > atStart && Power(changes.Length - 1) < Power(2) - 0.25);

            // Powers of opposite signs also make a drive turn back, but then one more power changes next to nothing.
            hasPulse &= !(doubt[i] < DoubtWithoutOnset * correction[i]);

            // A drive that stays as it is and then jumps is switched on or off.
            for (var n = 2; n < changes.Length; n++)
            {
                hasPulse |= Increment(n) > Math.Max(highest / 20, 20 * Increment(n - 1));
            }

            double Increment(int n) => Math.Abs(changes[n][i] - changes[n - 1][i]);

            // The power of t with which the drive departs from its first value. It falls as a pulse nears its peak.
            double Power(int n) => Math.Log(changes[n][i] / changes[n - 1][i]) / Math.Log(n / (n - 1.0));

            // What a stiff transient passes to a component of another order is no sum of that one's powers.
            var hasJumped = system.Groups.Count > 1 && atStart > 0
                && sizes[^1][i] < sizes[0][i] * Math.Pow(v.Length, lowest / 4);
            harms |= (hasPulse || hasJumped || !(uncertainty[i] <= allowed)) && !IsRounding(group.Start + i, v[^1]);
        }

        return (helps, harms);
    }

    /// <summary>Whether P, at some step, has outgrown both v there and v^m.</summary>
    public bool HasOutgrown(double[] fit, double[] v, double[] early)
    {
        if (!system.HasOwnScales)
        {
            return Length(fit) > MostExcess * Math.Max(Length(v), Length(early));
        }

        for (var i = group.Start; i < group.Start + group.Length; i++)
        {
            if (Math.Abs(fit[i]) > MostExcess * Math.Max(Math.Abs(v[i]), Math.Abs(early[i])) && !IsRounding(i, v))
            {
                return true;
            }
        }

        return false;
    }

    // A hidden derivative of a polynomial is nothing but rounding, and has no say.
    private bool IsRounding(int i, double[] v) => system.HasOwnScales && system.AsDerivative(i) is var (u, order)
        && Math.Abs(v[i]) * Math.Pow(span, order) < 1e-10 * (Math.Abs(system.Initial[u]) + Math.Abs(v[u]));

    // The largest entry i of the first so many vectors, leaving out NaN.
    private static double Largest(double[][] vectors, int count, int i)
    {
        var largest = vectors[0][i];
        for (var n = 1; n < Math.Min(count, vectors.Length); n++)
        {
            largest = double.MaxNumber(largest, vectors[n][i]);
        }

        return largest;
    }

    // The weights of v^1, v^2, ... that give a linear functional of the fit, from its value on each power.
    private static double[] Weights(double[] exponents, Func<double, double> ofPower)
    {
        var (count, weights) = (exponents.Length, Array.ConvertAll(exponents, s => ofPower(s)));
        var factors = new LuFactors(count);
        for (var k = 0; k < count * count; k++)
        {
            factors.Entries[k] = Math.Pow(k % count + 1, exponents[k / count]);
        }

        factors.TryFactor();
        factors.Solve(weights);
        return weights;
    }

    // The size of a functional of the fit, and of what one more power, fitted to one more step, would change in it.
    private (double[] Value, double[] Doubt) Measure(Func<double, double> ofPower, double[][] v)
    {
        double[] weights = [.. Weights(sigma, ofPower), 0];
        var change = Weights([.. sigma, 2 * rising[^1] - rising[^2]], ofPower);
        Team.Serial.Add(-1, weights, change);
        return (Sizes(Sum(weights, v)), Sizes(Sum(change, v)));
    }

    // What a sum over the steps misses of the integral of the derivative of n^s (Navot's formula), which is the error
    // of first order that the weights are there to remove.
    private double MissingMass(double s)
    {
        var power = s - group.Derivative.Alpha;
        return power <= -1 ? 0 : Special.Zeta(-power) * Special.Gamma(s + 1) * Special.ReciprocalGamma(power + 1);
    }

    private double[] Sum(double[] weights, double[][] vectors)
    {
        var sum = new double[system.Size];
        for (var j = 0; j < weights.Length; j++)
        {
            system.Team.Add(weights[j], vectors[j], sum);
        }

        return sum;
    }

    private double[] Sizes(double[] x) => system.HasOwnScales
        ? Array.ConvertAll(x[group.Start..(group.Start + group.Length)], Math.Abs)
        : [Length(x)];

    private double Length(double[] x)
    {
        var own = x.AsSpan(group.Start, group.Length);
        return Math.Sqrt(system.SumOverProcesses(Blas.Dot(own, own)));
    }
}
