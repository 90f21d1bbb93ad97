using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Euclidean products of vectors that may be spread over several processes.</summary>
internal static class Norms
{
    /// <summary>The square of the length of a vector.</summary>
    public static double Squared(Semidiscrete system, double[] x) =>
        system.SumOverProcesses(system.Team.Dot(x, x));

    /// <summary>Whether all entries of a vector are finite.</summary>
    public static bool IsFinite(Semidiscrete system, double[] x) =>
        !system.OnAnyProcess(!system.Team.IsFinite(x));

    /// <summary>The inner product of two lists of vectors.</summary>
    public static double Dot(Semidiscrete system, double[][] x, double[][] y)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += system.Team.Dot(x[i], y[i]);
        }

        return system.SumOverProcesses(sum);
    }

    /// <summary>The length of a list of vectors.</summary>
    public static double Length(Semidiscrete system, double[][] x) => Math.Sqrt(Dot(system, x, x));
}
