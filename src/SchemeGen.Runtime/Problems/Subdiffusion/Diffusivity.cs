using SchemeGen.Fem;
using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>
/// The coefficient kappa of div(kappa grad u): at least 0, or a positive semidefinite tensor. A number or a
/// <see cref="SymmetricTensor"/> converts to it.
/// </summary>
public sealed class Diffusivity
{
    private readonly Func<Point, SymmetricTensor>? function;
    private readonly (string Region, Diffusivity Value)[] regions;
    private readonly bool varies;

    private Diffusivity(Func<Point, SymmetricTensor>? function, bool varies, (string, Diffusivity)[] regions) =>
        (this.function, this.varies, this.regions) = (function, varies, regions);

    /// <summary>The same number everywhere.</summary>
    /// <param name="diffusivity">At least 0.</param>
    public static implicit operator Diffusivity(double diffusivity) => diffusivity is >= 0 and <= double.MaxValue
        ? Constant(new(diffusivity, diffusivity, diffusivity))
        : throw Require.Refusal(nameof(diffusivity), "a finite number that is at least 0", diffusivity);

    /// <summary>The same tensor everywhere.</summary>
    /// <param name="diffusivity">A positive semidefinite tensor.</param>
    public static implicit operator Diffusivity(SymmetricTensor diffusivity) => Constant(Checked(diffusivity, null));

    /// <summary>A number that varies in space.</summary>
    /// <param name="function">kappa(p), at least 0.</param>
    public static Diffusivity From(Func<Point, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        var named = new UserFunction(nameof(Diffusivity), function);
        return new(p => named.NonNegativeAt(p) is var kappa ? new(kappa, kappa, kappa) : default, varies: true, []);
    }

    /// <summary>A tensor that varies in space.</summary>
    /// <param name="function">kappa(p), positive semidefinite.</param>
    public static Diffusivity From(Func<Point, SymmetricTensor> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(p => Checked(function(p), p), varies: true, []);
    }

    /// <summary>
    /// A diffusivity for each of some regions that cover the mesh. Where they overlap, the later one counts.
    /// </summary>
    /// <param name="regions">Pairs such as <c>("wire", 100), ("insulation", 0.5)</c>.</param>
    public static Diffusivity ByRegion(params ReadOnlySpan<(string Region, Diffusivity Value)> regions) =>
        new Diffusivity(null, varies: false, []).Overlaid(regions);

    /// <summary>A diffusivity for each of some regions, and one for all other cells.</summary>
    /// <param name="elsewhere">The diffusivity outside the regions.</param>
    /// <param name="regions">Pairs such as <c>("wire", 100)</c>. Where they overlap, the later one counts.</param>
    public static Diffusivity ByRegion(
        Diffusivity elsewhere, params ReadOnlySpan<(string Region, Diffusivity Value)> regions)
    {
        ArgumentNullException.ThrowIfNull(elsewhere);
        return elsewhere.Overlaid(regions);
    }

    /// <summary>Returns a diffusivity whose regions exist on a mesh, and leave no cell out.</summary>
    internal Diffusivity CheckedOn(Mesh mesh)
    {
        var missing = regions.Length > 0 || function is null ? ByCell(mesh).Count(kappa => kappa is null) : 0;
        if (missing > 0)
        {
            var names = mesh.RegionNames.Count == 0 ? "none" : $"'{string.Join("', '", mesh.RegionNames)}'";
            throw new ArgumentException(
                Invariant($"Diffusivity leaves out {missing} of the {mesh.CellCount} cells. ")
                + $"Give a value for elsewhere, or name more regions; the mesh has {names}.");
        }

        return this;
    }

    /// <summary>The form (kappa grad u, grad v) on a space.</summary>
    internal Stiffness On(LagrangeSpace space)
    {
        if (regions.Length == 0)
        {
            return new(space, (_, p) => function!(p), varies);
        }

        var byCell = ByCell(space.Mesh);
        return new(space, (cell, p) => byCell[cell]!(p), varies);
    }

    private static Diffusivity Constant(SymmetricTensor tensor) => new(_ => tensor, varies: false, []);

    private static SymmetricTensor Checked(SymmetricTensor tensor, Point? at) => tensor.IsPositiveSemidefinite
        ? tensor
        : throw new ArgumentException(
            $"Diffusivity must be finite and positive semidefinite, but it is {tensor}"
            + (at is null ? "." : $" at {at}."));

    private Diffusivity Overlaid(ReadOnlySpan<(string Region, Diffusivity Value)> more)
    {
        var anyVaries = varies;
        foreach (var (region, value) in more)
        {
            if (region is null || value is not { function: not null, regions: [] })
            {
                throw new ArgumentException(
                    $"The region '{region}' needs a name, and a diffusivity that is not itself by region.");
            }

            anyVaries |= value.varies;
        }

        return new(function, anyVaries, [.. regions, .. more]);
    }

    private Func<Point, SymmetricTensor>?[] ByCell(Mesh mesh)
    {
        var byCell = new Func<Point, SymmetricTensor>?[mesh.CellCount];
        Array.Fill(byCell, function);
        foreach (var (region, value) in regions)
        {
            foreach (var cell in mesh.CellsNamed(region))
            {
                byCell[cell] = value.function;
            }
        }

        return byCell;
    }
}
