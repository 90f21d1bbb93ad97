using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The error of a run, from its distance to the same run on steps of half the length.</summary>
internal sealed class GlobalError
{
    private readonly Sizes sizes;
    private readonly Team team;
    private readonly double factor;

    // For each quantity: the largest distance, and the largest beside the scale of its moment.
    private readonly double[] absolute, relative, distance;

    /// <summary>The error of a scheme on a system, before any comparison.</summary>
    public GlobalError(Scheme scheme, Semidiscrete system, Sizes sizes)
    {
        (this.sizes, absolute, relative) = (sizes, new double[sizes.Count], new double[sizes.Count]);
        (team, distance) = (system.Team, new double[sizes.Count]);

        // Next to a singularity a scheme falls short of its order. One that samples t^mu has only 1 + mu.
        var (order, mu) = (Math.Max(1, scheme.Order / 2.0), system.LowestPowerOfSource());
        order = scheme.SamplesSource && mu is > -1 and < 0 ? 1 + mu : order;

        // A delay makes every scheme sample the spike t^(alpha + mu), and none sees its part within the rounding of t.
        if (system.Delays is not null && system.Groups.Min(group => group.Derivative.Alpha) + mu is < 0 and var spike)
        {
            (order, Unseen) = (Math.Min(order, 1 + spike), Math.Pow(1e-15, 1 + spike));
        }

        factor = 1 / (1 - Math.Pow(2, -order));
    }

    /// <summary>An error that both runs have alike, and that no step can lessen.</summary>
    public double Unseen { get; }

    /// <summary>The largest error so far, relative to the sizes that have been reached.</summary>
    public double Estimate => Math.Max(Largest(OfReached).Error, Unseen);

    /// <summary>The name of the quantity that has that error, if there are several.</summary>
    public string? Worst => sizes.NameOf(Largest(OfReached).Quantity);

    /// <summary>The largest error so far, if the run goes on to reach the sizes that are expected.</summary>
    public double Forecast => Largest(q =>
        Math.Min(absolute[q] / Math.Max(sizes.Reached[q], sizes.Expected[q]), relative[q])).Error;

    /// <summary>Compares the two runs at one time, and overwrites the finer state.</summary>
    public void Compare(double[] u, double[] finer)
    {
        team.Combine(1, u, -1, finer, finer);
        sizes.Measure(finer, distance);
        for (var q = 0; q < distance.Length; q++)
        {
            distance[q] = sizes.IsShown(q) ? distance[q] : 0;
            absolute[q] = Math.Max(absolute[q], distance[q]);
            relative[q] = Math.Max(relative[q], distance[q] / sizes.Scale(q));
        }
    }

    /// <summary>Learns that the finer run has failed, so that nothing is known of the error.</summary>
    public void Lose() => absolute[0] = relative[0] = double.PositiveInfinity;

    /// <summary>Saves the distances, or restores them.</summary>
    public void Transfer(Archive archive)
    {
        archive.Transfer(absolute);
        archive.Transfer(relative);
    }

    private double OfReached(int q) =>
        Math.Min(absolute[q] / sizes.Reached[q], relative[q] * Math.Max(1, sizes.Expected[q] / sizes.Reached[q]));

    private (double Error, int Quantity) Largest(Func<int, double> error)
    {
        var (largest, worst) = (0.0, 0);
        for (var q = 0; q < absolute.Length; q++)
        {
            var own = absolute[q] == 0 ? 0 : error(q) is >= 0 and var known ? known : relative[q];
            (largest, worst) = own > largest ? (own, q) : (largest, worst);
        }

        return (factor * largest, worst);
    }
}
