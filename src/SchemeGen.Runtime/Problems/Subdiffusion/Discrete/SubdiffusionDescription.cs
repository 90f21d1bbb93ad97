using SchemeGen.Fem;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>Describes a <see cref="Subdiffusion"/> problem, on the space that one process assembles.</summary>
/// <param name="problem">The problem.</param>
/// <param name="space">Its space, or the same elements over a part of its mesh.</param>
/// <param name="boundary">The boundary conditions there.</param>
internal sealed class SubdiffusionDescription(Subdiffusion problem, LagrangeSpace space, BoundaryParts boundary)
{
    private readonly Description description = new(isField: true);

    /// <summary>The problem term by term, each cause before its effects on the system.</summary>
    public Description Of(Semidiscrete system, SourceTerms sources)
    {
        description.Add("the kind of problem", nameof(Subdiffusion));
        AddSpace();
        AddDiffusivity();
        boundary.Describe(description);
        description.Add("the projection of the initial data", problem.InitialProjection);
        AddInitial("the initial value", problem.Initial, system.Initial);
        AddInitial("the initial rate", problem.InitialRate, system.InitialRate);
        sources.Describe(description, system.SeparableSources);
        AddReaction();
        return description;
    }

    private void AddSpace()
    {
        var (mesh, vertices) = (space.Mesh, space.Mesh.Vertices);
        description.Add("the element", Invariant($"{mesh.Shape} of degree {space.Degree}"));
        description.Add("the mesh", Invariant($"{mesh.CellCount} cells with digest {Fingerprint.Digest(mesh.Cells)}"));
        foreach (var axis in Enumerable.Range(0, mesh.Dimension))
        {
            description.Add("a vertex of the mesh", Fingerprint.Of(vertices.Length, i => vertices[i][axis]));

            // A small mesh far from the origin has its shape in the last digits of its coordinates.
            description.Add(
                "a vertex of the mesh", Fingerprint.Of(vertices.Length, i => vertices[i][axis] - vertices[0][axis]));
        }

        description.Add(nameof(problem.LumpedMass), problem.LumpedMass);
    }

    // Logarithms and ratios, so that a layer or a direction that hardly conducts counts as much as any other.
    private void AddDiffusivity()
    {
        var (dimension, fingerprint) = (space.Mesh.Dimension, new Fingerprint(1, 16));
        problem.Diffusivity.On(space).Sample((cell, kappa) =>
        {
            var bin = (int)((long)cell * fingerprint.Bins / space.Mesh.CellCount);
            ReadOnlySpan<double> diagonal = [kappa.XX, kappa.YY, kappa.ZZ], across = [kappa.XY, kappa.XZ, kappa.YZ];
            for (var a = 0; a < dimension; a++)
            {
                fingerprint.Add(0, bin, Math.Log(diagonal[a]), 1);
                for (var b = 0; b < a; b++)
                {
                    fingerprint.Add(0, bin, across[a + b - 1] / Math.Sqrt(diagonal[a]) / Math.Sqrt(diagonal[b]), 1);
                }
            }
        });
        description.Add("the diffusivity", fingerprint);
    }

    private void AddInitial(string name, Func<Point, double>? function, double[]? u)
    {
        var isSolvedFor = problem.InitialProjection != Projection.Interpolation;
        description.AddState(name, u, isSolvedFor ? Description.Approximate : Fingerprint.Rounding);
        if (isSolvedFor && u is not null)
        {
            description.Add(name, SamplePoints.Centres(space, null).Fingerprint(function ?? (_ => 0)));
        }
    }

    private void AddReaction()
    {
        description.Add("the reaction", problem.Reaction switch
        {
            null => "absent",
            { DependsOnPosition: true } => "a function of the point",
            _ => "the same at all points",
        });
        if (problem.Reaction is { } reaction)
        {
            var points = SamplePoints.Of(space, null, problem.ReactionQuadrature);
            var (count, varies) = (reaction.DependsOnPosition ? points.Count : 1, reaction.DependsOnPosition);
            description.Add(nameof(problem.ReactionQuadrature), (object?)problem.ReactionQuadrature ?? "unset");
            description.Reaction = new("the reaction", count, 1, (k, t, u, f) =>
                reaction.Values(t, varies ? [points.At(k)] : [], u, f));
        }
    }
}
