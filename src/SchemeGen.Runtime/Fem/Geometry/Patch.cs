using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// An affine image of a reference cell inside a reference cell: a facet, or a piece of a subdivision.
/// </summary>
/// <param name="Origin">The image of the origin.</param>
/// <param name="Edges">The images of the unit vectors; zero beyond the dimension of the patch.</param>
internal readonly record struct Patch(Point Origin, Jacobian Edges)
{
    /// <summary>The patch of a shape whose corners are a multiple of whole points.</summary>
    public static Patch Spanning(ReferenceCell shape, Index3[] corners, double scale)
    {
        return new(scale * corners[0].ToPoint(), new(Edge(0), Edge(1), Edge(2)));

        Point Edge(int axis) =>
            axis < shape.Dimension ? scale * (corners[shape.CornerAlong(axis)] - corners[0]).ToPoint() : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point At(Point r) => Origin + Edges.Times(r);

    /// <summary>The image of a patch of this patch's own reference cell.</summary>
    public Patch Within(in Patch inner) =>
        new(At(inner.Origin), new(Edges.Times(inner.Edges.A), Edges.Times(inner.Edges.B), Edges.Times(inner.Edges.C)));
}
