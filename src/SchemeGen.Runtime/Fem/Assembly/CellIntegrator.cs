using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// Integrates over all cells with one rule, a batch at a time and on all threads of a team. An integrand f is a method
/// that fills <see cref="CellBatch.Values"/>. Loads and matrices allocate only at their first use.
/// </summary>
internal sealed class CellIntegrator
{
    private const int Lanes = Table.Lanes, Margin = 4096;

    private readonly LagrangeSpace space;
    private readonly QuadratureRule rule;
    private readonly Team team;
    private readonly Table basis;
    private readonly CellBatch[] batches;
    private readonly Action<int, int, int> addBlock;

    // Unused memory around each batch, so that one core does not fetch, or prefetch, what another is writing.
    private readonly List<byte[]> margins = [];

    // |det J| times the weight of the geometry: by batch, then by point unless it is uniform, then by lane.
    private readonly double[] determinants;
    private readonly int determinantRows;

    // If batches run along the lines of a built-in mesh: the cells in a box, and what is known of each batch.
    private readonly int pieces;
    private readonly ulong[] runs;

    // The call in progress.
    private Action<CellBatch> integrand = null!;
    private Action<CellBatch, int>? body;
    private double scale;
    private double[]? load;
    private SparseMatrix? matrix;

    public CellIntegrator(LagrangeSpace space, QuadratureRule rule, Team team)
    {
        (this.space, this.rule, this.team) = (space, rule, team);
        (basis, addBlock, batches) = (space.Element.Tabulate(rule.Points), AddBlock, new CellBatch[team.Threads]);
        var numbering = space.Numbering;
        for (var worker = 0; worker < batches.Length; worker++)
        {
            margins.Add(new byte[Margin]);
            batches[worker] = new(numbering, rule.Points, basis);
            margins.Add(new byte[Margin]);
        }

        // All cells of a built-in mesh have the same size, so its first batch stands for all.
        AreCellsAlike = space.Mesh.Lattice is not null && space.IsUniform;
        var hasLongLines = AreCellsAlike && space.Mesh.Lattice!.Counts.X >= Lanes / 4;
        pieces = hasLongLines ? space.Mesh.Lattice!.Pieces.Length : 1;
        runs = new ulong[hasLongLines ? BatchCount + pieces : 0];
        determinantRows = space.IsUniform ? 1 : rule.Count;
        var stored = AreCellsAlike ? 1 : BatchCount;
        var entries = (double)stored * determinantRows * Lanes;
        Capacity.Check("This quadrature on a mesh", space.Mesh.CellCount, entries, 8 * entries);
        determinants = new double[(int)entries];
        team.For(stored, 16, FindDeterminants);
    }

    private bool AreCellsAlike { get; }

    private int BatchCount => (space.Mesh.CellCount + Lanes - 1) / Lanes;

    // The weights times a basis function, by function and point.
    private Table Tests => field ??= Weighted(space.Element.Count, products: false);

    // The weights times the product of two basis functions, by pair and point.
    private Table Products => field ??= Weighted(Table.Pair(space.Element.Count, 0), products: true);

    /// <summary>load[i] += scale (f, phi_i).</summary>
    public void AddLoad(Action<CellBatch> f, double scale, double[] load)
    {
        (integrand, body, this.scale, this.load, matrix, _) = (f, null, scale, load, null, Tests);
        space.Colouring.ForEachBlock(team, addBlock);
    }

    /// <summary>matrix[i, j] += (f phi_j, phi_i).</summary>
    public void AddMatrix(Action<CellBatch> f, SparseMatrix matrix)
    {
        (integrand, body, this.matrix, _) = (f, null, matrix, Products);
        space.Colouring.ForEachBlock(team, addBlock);
    }

    /// <summary>
    /// Calls (batch, worker) for all batches, for several integrands at once. No two calls at a time share a node, so
    /// each may use <see cref="AddToLoad"/> and <see cref="AddToMatrix"/>.
    /// </summary>
    public void Visit(Action<CellBatch, int> body)
    {
        (this.body, _, _) = (body, Tests, Products);
        space.Colouring.ForEachBlock(team, addBlock);
    }

    /// <summary>Adds a batch's share of scale (f, phi_i), and uses up its values of f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToLoad(CellBatch batch, double scale, double[] load)
    {
        if (!AreCellsAlike)
        {
            Weigh(batch);
        }

        batch.AddToLoad(Tests, batch.Values, AreCellsAlike ? scale * determinants[0] : scale, load);
    }

    /// <summary>Adds a batch's share of (f phi_j, phi_i), and uses up its values of f.</summary>
    public void AddToMatrix(CellBatch batch, SparseMatrix matrix)
    {
        Weigh(batch);
        batch.AddToMatrix(Products, batch.Values, matrix);
    }

    /// <summary>The integral of f.</summary>
    public double Integrate(Action<CellBatch> f) => ForEachBatch(batch => Integrate(f, batch)).Sum();

    /// <summary>A number for each batch.</summary>
    public double[] ForEachBatch(Func<CellBatch, double> body)
    {
        var results = new double[BatchCount];
        team.For(results.Length, 4, (start, end, worker) =>
        {
            for (var batch = start; batch < end; batch++)
            {
                results[batch] = body(batches[worker].MoveTo(batch * Lanes));
            }
        });
        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integrate(Action<CellBatch> f, CellBatch batch)
    {
        f(batch);
        Weigh(batch);
        var sum = 0.0;
        for (var q = 0; q < rule.Count; q++)
        {
            foreach (var value in batch.Values.Slice(q * Lanes, batch.Count))
            {
                sum += rule.Weights[q] * value;
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlock(int start, int end, int worker)
    {
        // The last boxes of a built-in mesh may not fill a batch, but they have one for each piece.
        for (var first = start; first - first % (pieces * Lanes) < end; first += Lanes)
        {
            var (index, piece) = (first / Lanes, first / Lanes % pieces);
            var batch = runs.Length > 0
                ? batches[worker].MoveToBoxes((index - piece) * Lanes + piece, pieces, ref runs[index])
                : batches[worker].MoveTo(first);
            if (body is not null)
            {
                body(batch, worker);
                continue;
            }

            integrand(batch);
            if (matrix is null)
            {
                AddToLoad(batch, scale, load!);
            }
            else
            {
                AddToMatrix(batch, matrix);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(CellBatch batch)
    {
        var own = determinants.AsSpan(AreCellsAlike ? 0 : batch.First * determinantRows, determinantRows * Lanes);
        var factors = MemoryMarshal.Cast<double, Vector<double>>(own);
        var values = MemoryMarshal.Cast<double, Vector<double>>(batch.Values);
        for (; !values.IsEmpty; values = values[factors.Length..])
        {
            for (var i = 0; i < factors.Length; i++)
            {
                values[i] *= factors[i];
            }
        }
    }

    private void FindDeterminants(int start, int end, int worker)
    {
        for (var slot = start * Lanes; slot < end * Lanes; slot++)
        {
            var map = space.Mesh.MapOf(AreCellsAlike ? 0 : Math.Min(slot, space.Mesh.CellCount - 1));
            for (var q = 0; q < determinantRows; q++)
            {
                determinants[(slot / Lanes * determinantRows + q) * Lanes + slot % Lanes] =
                    Math.Abs(map.JacobianAt(rule.Points[q]).Determinant) * space.WeightAt(map, rule.Points[q]);
            }
        }
    }

    private Table Weighted(int rows, bool products)
    {
        var weighted = new Table(rows, rule.Count);
        for (int i = 0, row = 0; row < rows; i++)
        {
            for (var j = 0; j <= (products ? i : 0); j++, row++)
            {
                for (var q = 0; q < rule.Count; q++)
                {
                    weighted[row, q] = rule.Weights[q] * basis[q, i] * (products ? basis[q, j] : 1);
                }
            }
        }

        return weighted;
    }
}
