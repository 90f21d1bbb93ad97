namespace SchemeGen.Fem;

/// <summary>One side of one cell: <see cref="Side"/> indexes <see cref="ReferenceCell.Facets"/>.</summary>
internal readonly record struct Facet(int Cell, int Side);

/// <summary>The facets on which boundary conditions can be set.</summary>
/// <param name="Boundary">The facets on the boundary of the domain. The cut faces of a part of a mesh are not.</param>
/// <param name="Named">The named groups. They may overlap, and may lie inside the domain.</param>
internal sealed record MeshFacets(Facet[] Boundary, Dictionary<string, Facet[]> Named)
{
    /// <summary>The same groups on another mesh, where each facet has become any number of facets.</summary>
    public MeshFacets Map(Func<Facet, IEnumerable<Facet>> images) => new(
        [.. Boundary.SelectMany(images)],
        Named.ToDictionary(group => group.Key, group => group.Value.SelectMany(images).ToArray()));
}
