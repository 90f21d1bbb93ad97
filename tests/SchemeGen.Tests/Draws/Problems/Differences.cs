namespace SchemeGen.Tests.Draws;

/// <summary>The three-point difference equations of a rod without drives or tempering.</summary>
internal static class Differences
{
    /// <summary>The nodes whose values are not held.</summary>
    public static double[] Nodes(Rod rod) => [.. Enumerable.Range(0, rod.Cells + 1)
        .Where(j => rod.HeldAt is null || (j > 0 && j < rod.Cells)).Select(j => (double)j / rod.Cells)];

    public static Equation Of(Rod rod)
    {
        var (nodes, h) = (Nodes(rod), 1.0 / rod.Cells);
        return new([.. nodes.Select(x => new Unknown(rod.Unknown.Terms, rod.Initial(x), rod.InitialRate(x)))], F);

        void F(double t, ReadOnlySpan<double> u, Span<double> f)
        {
            var held = rod.HeldAt?.Invoke(t) ?? 0;
            for (var i = 0; i < u.Length; i++)
            {
                var (x, left, right) = (nodes[i], i > 0 ? u[i - 1] : held, i + 1 < u.Length ? u[i + 1] : held);
                var inflow = (x == 0 ? -rod.Cooling * u[i] : rod.Diffusivity(x - h / 2) * (left - u[i]) / h)
                    + (x == 1 ? 0 : rod.Diffusivity(x + h / 2) * (right - u[i]) / h);
                f[i] = inflow / (x is 0 or 1 ? h / 2 : h) + (rod.Reaction?.Invoke(x, t, u[i]) ?? 0);
            }
        }
    }
}
