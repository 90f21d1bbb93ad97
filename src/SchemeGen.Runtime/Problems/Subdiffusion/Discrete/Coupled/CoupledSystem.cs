using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>
/// One process's rows of a <see cref="CoupledSubdiffusion"/> problem. A vector has one species after the other, each a
/// group. Without a Jacobian they fall apart, and each is solved for by its own system.
/// </summary>
internal sealed class CoupledSystem<TField> : Semidiscrete<TField[]>
{
    private readonly CoupledSubdiffusion problem;
    private readonly Domain<TField> domain;
    private readonly LinearSolver choice;
    private readonly SubdiffusionSystem<TField>[] species;
    private readonly CouplingTerm coupling;
    private readonly CoupledGrowthTest growth;
    private readonly int n, each;

    // By species: own vectors, room for wide ones, and the wide ones of a call.
    private readonly double[][] states, loads, stateRooms, loadRooms, wideStates, basins;
    private readonly double[] nodal, steepest;
    private BlockPencil? together;
    private SparseMatrix[]? blocks;

    // Where the Jacobian was taken. Many steps only look at it for growth, so its matrices wait until they are needed.
    private (double Time, double[][] States, double[] Sizes, double[][] Slopes)? linearised;
    private bool isAssembled;

    /// <summary>Sets the system up. It disposes of the domain when it is disposed of itself.</summary>
    public CoupledSystem(CoupledSubdiffusion problem, Domain<TField> domain, double start, LinearSolver choice)
    {
        (this.problem, this.domain, this.choice) = (problem, domain, choice);
        (n, each, Team) = (problem.Species.Count, domain.Size, domain.Team);
        Capacity.Check(Invariant($"A problem of {n} species"), domain.Space.Mesh.CellCount, (double)n * each, 0);
        species = [.. problem.Species.Select(one => new SubdiffusionSystem<TField>(one, domain, start, choice, true))];
        coupling = new(problem.Coupling, problem.CouplingQuadrature, Spatial, domain.Team);
        (states, loads, nodal) = (CouplingTerm.Vectors(n, each), CouplingTerm.Vectors(n, each), new double[each]);
        (stateRooms, loadRooms) = (Rooms(), Rooms());
        (wideStates, basins, steepest) = (new double[n][], new double[n][], new double[n]);
        Groups = [.. problem.Species.Select((one, s) => new OrderGroup(s * each, each, one.Derivative))];
        Initial = [.. species.SelectMany(one => one.Initial)];
        InitialRate = Array.Exists(species, one => one.InitialRate is not null)
            ? [.. species.SelectMany(one => one.InitialRate ?? new double[each])]
            : null;
        SeparableSources = [.. species.SelectMany((one, s) => one.SeparableSources.Select(term => Embed(term, s)))];
        growth = new(this);

        double[][] Rooms() => Array.ConvertAll(species, _ => domain.NewRoom());
    }

    public override int Size => n * each;

    public override IReadOnlyList<OrderGroup> Groups { get; }

    public override double[] Initial { get; }

    public override double[]? InitialRate { get; }

    public override IReadOnlyList<SeparableLoad> SeparableSources { get; }

    public override bool HasGeneralSource => Array.Exists(species, one => one.HasGeneralSource);

    public override bool HasMovingConstraints => Array.Exists(species, one => one.HasMovingConstraints);

    public override ReactionForm Reaction => ReactionForm.Load;

    public override int GuessDegree => species[0].GuessDegree;

    public override string SolverName => string.Join("; ", species.Select(one => one.SolverName).Distinct())
        + (together is null ? "" : $"; for all species at once, {together.Solver.Name}");

    public override long LinearIterations =>
        species.Sum(one => one.LinearIterations) + (together?.Solver.Iterations ?? 0);

    private SpatialOperator[] Spatial => Array.ConvertAll(species, one => one.Spatial);

    public override Description Describe()
    {
        var description = new Description(isField: true);
        description.Add("the kind of problem", nameof(CoupledSubdiffusion));
        description.Add(nameof(problem.CouplingQuadrature), (object?)problem.CouplingQuadrature ?? "unset");
        for (var s = 0; s < n; s++)
        {
            description.Include(species[s].Describe(), Invariant($" of species {s}"));
        }

        // The range of states that a checkpoint knows is that of all species together.
        var (points, state) = (SamplePoints.Of(domain.Space, null, problem.CouplingQuadrature), new double[n]);
        description.AddReaction(new("the coupling", points.Count, n, (k, t, u, f) =>
        {
            for (var s = 0; s < n; s++)
            {
                (state[s], f[s]) = (u[0] * Fingerprint.Uniform((long)k * n + s), 0);
            }

            problem.Coupling(points.At(k), t, state, f);
        }));
        return description;
    }

    public override void WarnOfLostData(TimeGrid grid, int steps, Action<string> warn)
    {
        var ofMesh = problem.Species[0].Space.Mesh.Notes.Warnings;
        foreach (var (s, one) in species.Index())
        {
            one.WarnOfLostData(
                grid, steps, text => warn(ofMesh.Contains(text) ? text : Invariant($"Species {s}: {text}")));
        }
    }

    public override void Constrain(double t, double[] u)
    {
        for (var s = 0; s < n; s++)
        {
            species[s].Constrain(t, Take(u, s, states[s]));
            Put(states[s], s, u);
        }
    }

    public override void ClearFixed(double[] vector)
    {
        for (var s = 0; s < n; s++)
        {
            foreach (var i in species[s].FixedEntries)
            {
                vector[s * each + i] = 0;
            }
        }
    }

    public override void AddMass(double scale, double[] u, double[] load)
    {
        for (var s = 0; s < n; s++)
        {
            species[s].AddMass(scale, Take(u, s, states[s]), Take(load, s, loads[s]));
            Put(loads[s], s, load);
        }
    }

    public override void AddStiffness(double scale, double[] u, double[] load)
    {
        for (var s = 0; s < n; s++)
        {
            species[s].AddStiffness(scale, Take(u, s, states[s]), Take(load, s, loads[s]));
            Put(loads[s], s, load);
        }
    }

    public override void AddSource(double t, double scale, double[] load)
    {
        for (var s = 0; s < n; s++)
        {
            species[s].AddSource(t, scale, Take(load, s, loads[s]));
            Put(loads[s], s, load);
        }
    }

    public override void AddReaction(double t, double scale, double[] u, double[] load)
    {
        Open(u, load);
        coupling.Add(t, scale, wideStates, basins);
        for (var s = 0; s < n; s++)
        {
            domain.Drain(basins[s], loads[s]);
            species[s].AddReaction(t, scale, states[s], loads[s]);
            Put(loads[s], s, load);
        }
    }

    public override void StayNear(int stage, double t, double[] u)
    {
        for (var s = 0; s < n; s++)
        {
            species[s].StayNear(stage, t, Take(u, s, states[s]));
        }
    }

    public override void Roam() => Array.ForEach(species, one => one.Roam());

    public override bool Linearise(double t, double[] u)
    {
        var at = linearised?.States ?? CouplingTerm.Vectors(n, domain.Space.NodeCount);
        var sizes = BlockPencil.Sizes(u, domain);
        for (var s = 0; s < n; s++)
        {
            domain.Widen(Take(u, s, states[s]), stateRooms[s]).CopyTo(at[s], 0);
            steepest[s] = domain.Max(species[s].Loads.Linearise(t, at[s], sizes[s]));
        }

        (linearised, isAssembled) = ((t, at, sizes, coupling.SlopesAtNodes(t, at, sizes)), false);
        return Array.TrueForAll(steepest, double.IsFinite);
    }

    public override bool Outgrows(ReadOnlySpan<double> shifts)
    {
        var (_, _, sizes, slopes) = linearised!.Value;
        var storage = Array.ConvertAll(species, one => one.Spatial.LeastStorage);
        return growth.Outgrows(
            [.. shifts], (k, i) => slopes[k][domain.NodeOf(i)] / storage[k / n], each, steepest, sizes);
    }

    public override void AddJacobian(double scale, double[] u, double[] load)
    {
        Assemble();
        Open(u, load);
        for (var s = 0; s < n; s++)
        {
            for (var r = 0; r < n; r++)
            {
                blocks?[s * n + r].AddProduct(scale, wideStates[r], basins[s], domain.Team);
            }

            domain.Drain(basins[s], loads[s]);
            Put(loads[s], s, load);
        }
    }

    public override void Solve(
        ReadOnlySpan<double> shifts, in SolveRequest request, double[]? nodal, double[]? load, double[] u)
    {
        if (request.WithJacobian && linearised is not null)
        {
            Assemble();
            together!.Solve(shifts, request, nodal, load, u);
            return;
        }

        for (var s = 0; s < n; s++)
        {
            species[s].Solve(
                shifts[s..],
                request with { WithJacobian = false },
                nodal is null ? null : Take(nodal, s, this.nodal),
                load is null ? null : Take(load, s, loads[s]),
                Take(u, s, states[s]));
            Put(states[s], s, u);
        }
    }

    public override OutflowAt OutflowThrough(string boundary, int group)
    {
        var (gauge, all) = (species[group].Gauge(boundary, problem.Tempering), new double[Size]);
        return (t, elapsed, u, isStart) =>
        {
            Array.Clear(all);
            AddLoads(t, elapsed, u, all);
            return gauge.At(t, elapsed, Take(u, group, states[group]), Take(all, group, loads[group]), isStart);
        };
    }

    public override double SumOverProcesses(double share) => domain.Sum(share);

    public override double MaxOverProcesses(double own) => domain.Max(own);

    public override string OwnFile(string path) => domain.OwnFile(path);

    public override TField[] ToState(double[] u) =>
        [.. Enumerable.Range(0, n).Select(s => domain.ToField(u.AsSpan(s * each, each)))];

    public override void FromState(TField[] state, double[] u)
    {
        problem.RequireOneEach(state);
        for (var s = 0; s < n; s++)
        {
            domain.FromField(state[s], u.AsSpan(s * each, each));
        }
    }

    public override void Dispose()
    {
        domain.Dispose();
        base.Dispose();
    }

    private SeparableLoad Embed(SeparableLoad term, int s)
    {
        var load = new double[Size];
        Put(term.Load, s, load);
        return term with { Load = load };
    }

    private double[] Take(double[] vector, int s, double[] part)
    {
        vector.AsSpan(s * each, each).CopyTo(part);
        return part;
    }

    private void Put(double[] part, int s, double[] vector) => part.CopyTo(vector, s * each);

    // Makes the wide states and the basins of the loads.
    private void Open(double[] u, double[] load)
    {
        for (var s = 0; s < n; s++)
        {
            wideStates[s] = domain.Widen(Take(u, s, states[s]), stateRooms[s]);
            basins[s] = domain.Basin(Take(load, s, loads[s]), loadRooms[s]);
        }
    }

    private void Assemble()
    {
        if (isAssembled || linearised is not var (t, at, sizes, _))
        {
            return;
        }

        together ??= new(Spatial, domain, choice);
        blocks ??= [.. Enumerable.Range(0, n * n).Select(_ => Sparsity.Zeros(species[0].Spatial.Pencil.Mass))];
        Array.ForEach(blocks, block => Array.Clear(block.Values));
        for (var s = 0; s < n; s++)
        {
            species[s].Loads.Jacobian?.Values.CopyTo(blocks[s * n + s].Values, 0);
        }

        coupling.AddDerivatives(t, at, sizes, blocks);
        together.SetJacobian(blocks, sizes);
        isAssembled = true;
    }
}
