using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// Integrates f(t) against the basis functions of one cell, over the cell or a facet, by halving rough pieces.
/// </summary>
/// <param name="space">The space.</param>
/// <param name="shape">The shape of what is integrated over.</param>
/// <param name="test">The rule on that shape.</param>
/// <param name="f">The function.</param>
/// <param name="t">The time.</param>
internal sealed class Subdivision(
    LagrangeSpace space, ReferenceCell shape, SmoothnessTest test, UserFunction f, double t)
{
    /// <summary>The side that stands for the cell itself.</summary>
    public const int WholeCell = -1;

    // A piece whose error is this small a part of the cell's integral is left alone.
    private const double Negligible = 1e-13;

    private readonly Patch[] halves = Array.ConvertAll(
        shape.Subdivide(2), corners => Patch.Spanning(shape, corners, 0.5));

    /// <summary>The rule applied once.</summary>
    public Piece Whole(Facet item)
    {
        var reference = space.Mesh.Reference;
        var corners = item.Side == WholeCell
            ? reference.Corners
            : Array.ConvertAll(reference.Facets[item.Side], corner => reference.Corners[corner]);
        return Integrate(item, space.Mesh.MapOf(item.Cell), Patch.Spanning(shape, corners, 1), 1);
    }

    /// <summary>What subdivision into at most so many pieces adds to <see cref="Whole"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Correction(Facet item, double typical, int pieces)
    {
        var (map, whole) = (space.Mesh.MapOf(item.Cell), Whole(item));
        var (correction, worstFirst) = (new double[whole.Load.Length], new PriorityQueue<Piece, double>());
        worstFirst.Enqueue(whole, 0);
        for (; pieces > 0 && worstFirst.TryDequeue(out var parent, out _); pieces -= halves.Length)
        {
            Accumulate(-1, parent.Load, correction);
            foreach (var half in halves)
            {
                var piece = Integrate(item, map, parent.Patch.Within(half), parent.Share / halves.Length);
                Accumulate(1, piece.Load, correction);
                var error = piece.Roughness * piece.Share;
                if (piece.Roughness > test.Threshold * Math.Max(typical, piece.Size)
                    && error > Negligible * Math.Max(typical, whole.Size)
                    && IsAboveRounding(map, piece.Patch))
                {
                    worstFirst.Enqueue(piece, -error);
                }
            }
        }

        return correction;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double factor, ReadOnlySpan<double> terms, double[] sum)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * terms[i];
        }
    }

    // In a smaller piece, a point of the rule could round to the pole itself.
    private static bool IsAboveRounding(in CellMap map, in Patch patch)
    {
        var (corner, edge) = (map.At(patch.Origin), map.JacobianAt(patch.Origin).Times(patch.Edges.A));
        return edge.Length > 1e-12 * corner.Length && patch.Edges.A.Length > 1e-12 * patch.Origin.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Piece Integrate(Facet item, in CellMap map, in Patch patch, double share)
    {
        var (rule, load) = (test.Rule, new double[space.Element.Count]);
        Span<double> values = stackalloc double[rule.Count];
        Span<double> basis = stackalloc double[load.Length];
        for (var q = 0; q < values.Length; q++)
        {
            var reference = patch.At(rule.Points[q]);
            var p = item.Side == WholeCell ? map.At(reference) : space.Mesh.OntoFacet(item, map.At(reference));
            values[q] = test.Sample(f, q, p, t);
            if (q < test.InnerCount && values[q] != 0)
            {
                space.Element.Evaluate(reference, basis);
                var stretch = map.JacobianAt(reference).Stretch(patch.Edges, shape.Dimension);
                Accumulate(rule.Weights[q] * stretch * values[q], basis, load);
            }
        }

        var (roughness, size) = test.Measure(values);
        return new(patch, share, load, roughness, size);
    }

    /// <summary>A part of the cell, as a share of it, with the rule's result there and the test's.</summary>
    public sealed record Piece(Patch Patch, double Share, double[] Load, double Roughness, double Size);
}
