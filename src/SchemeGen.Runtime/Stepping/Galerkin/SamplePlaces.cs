using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The places of a step at which R is sampled for its projection, with the maps between them and the stages. Without
/// tempering, most steps of a run share these maps.
/// </summary>
/// <param name="stages">The stages.</param>
/// <param name="mayBeSingular">Whether R depends on t. If not, it is as smooth as the step's polynomial.</param>
internal sealed class SamplePlaces(Stages stages, bool mayBeSingular)
{
    private readonly GradedRule rule = new();
    private readonly Combination sum = new();
    private (double X, double Weight)[] places = [];
    private double[] interpolation = [], projection = [];

    /// <summary>The number of places.</summary>
    public int Count { get; private set; }

    /// <summary>Moves to the current step of the stages.</summary>
    public void LayOut()
    {
        // Near the start the polynomial changes most, and the rule is exact for a cubic in it.
        var (m, step) = (stages.Count, stages.Step);
        var wanted =
            mayBeSingular ? stages.LayOut(rule) : GradedRule.Gauss(step.Since < step.Length ? 2 * m + 1 : m + 2);
        if (stages.Tempering == 0 && wanted.SequenceEqual(places.AsSpan(0, Count)))
        {
            return;
        }

        Count = wanted.Length;
        if (places.Length < Count)
        {
            places = new (double, double)[2 * Count];
            (interpolation, projection) = (new double[2 * Count * stages.Count], new double[2 * Count * stages.Count]);
        }

        wanted.CopyTo(places);
        for (var q = 0; q < Count; q++)
        {
            stages.Interpolate(places[q].X, Part(interpolation, q));
            stages.Project(places[q].X, places[q].Weight, Part(projection, q));
        }
    }

    /// <summary>The time of place q.</summary>
    public double Time(int q) => stages.Time(places[q].X);

    /// <summary>Writes u at place q, from its values at the stages.</summary>
    public void Interpolate(int q, double[][] values, double[] u, Team team)
    {
        sum.Clear();
        for (var k = 0; k < values.Length; k++)
        {
            sum.Add(interpolation[q * values.Length + k], values[k]);
        }

        sum.Evaluate(team, u);
    }

    /// <summary>What a value at place q gives to each stage of the projection.</summary>
    public ReadOnlySpan<double> Shares(int q) => Part(projection, q);

    private Span<double> Part(double[] map, int q) => map.AsSpan(q * stages.Count, stages.Count);
}
