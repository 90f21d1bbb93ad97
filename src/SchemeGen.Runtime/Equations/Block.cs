using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The operator of m stages that are coupled in time, M sum_j A_ij u_j + K u_i - R(t_i, u_i), and the stages at which
/// it was last evaluated. Each group of unknowns has a matrix A of its own.
/// </summary>
internal sealed class Block
{
    private readonly Semidiscrete system;
    private readonly OrderGroup[] groups;
    private readonly Combination mixture = new();
    private readonly LuFactors factors;
    private readonly double[] work;

    /// <summary>A block of <paramref name="count"/> stages.</summary>
    public Block(Semidiscrete system, int count)
    {
        (this.system, Count, factors, work) = (system, count, new LuFactors(count), new double[system.Size]);
        (Matrices, Shifts) = (new double[system.Groups.Count][,], new double[system.Groups.Count]);
        for (var g = 0; g < Matrices.Length; g++)
        {
            Matrices[g] = new double[count, count];
        }

        (Times, groups) = (new double[count], [.. system.Groups]);
        Reactions = system.Reaction == ReactionForm.None ? [] : Scratch(ScratchList.Reactions);
    }

    /// <summary>The number m of stages.</summary>
    public int Count { get; }

    /// <summary>The matrix A of each group.</summary>
    public double[][,] Matrices { get; }

    /// <summary>The leading weight of each group: the geometric mean of the sizes of A's eigenvalues.</summary>
    public double[] Shifts { get; }

    /// <summary>The time of each stage.</summary>
    public double[] Times { get; }

    /// <summary>The value of each stage.</summary>
    public double[][] Stages { get; set; } = [];

    /// <summary>
    /// R at each stage, as of the last <see cref="EvaluateReactions"/> in this solve; empty without R.
    /// </summary>
    public double[][] Reactions { get; }

    /// <summary>A zero vector for each stage.</summary>
    public double[][] NewVectors()
    {
        var vectors = new double[Count][];
        for (var i = 0; i < Count; i++)
        {
            vectors[i] = new double[system.Size];
        }

        return vectors;
    }

    /// <summary>A list of the system's scratch vectors, one for each stage.</summary>
    public double[][] Scratch(ScratchList list) => system.Scratch(list, Count);

    /// <summary>Makes the matrices a + added I, and returns whether that changed them.</summary>
    public bool SetMatrices(double[][,] a, double[] added)
    {
        var changed = false;
        for (var g = 0; g < a.Length; g++)
        {
            var (given, own) = (a[g], Matrices[g]);
            for (var i = 0; i < Count; i++)
            {
                for (var j = 0; j < Count; j++)
                {
                    var entry = given[i, j] + (i == j ? added[g] : 0);
                    changed |= entry != own[i, j];
                    own[i, j] = factors.Entries[i * Count + j] = entry;
                }
            }

            if (changed)
            {
                Shifts[g] = Count == 1 ? Matrices[g][0, 0] : factors.TryFactor() ? factors.MeanPivot() : double.NaN;
            }
        }

        return changed;
    }

    /// <summary>Evaluates <see cref="Reactions"/>.</summary>
    public void EvaluateReactions()
    {
        for (var i = 0; i < Reactions.Length; i++)
        {
            system.Team.Clear(Reactions[i]);
            system.AddReaction(Times[i], 1, Stages[i], Reactions[i]);
        }
    }

    /// <summary>
    /// load += scale (M (sum_j A_ij x_j - diag(slopes) x_i) + K x_i), with zeros at the fixed unknowns.
    /// </summary>
    public void AddLinearPart(double scale, int stage, double[][] x, double[] load, double[]? slopes = null)
    {
        Mix(Matrices, stage, x, work);
        if (slopes is not null)
        {
            system.Team.SubtractProducts(slopes, x[stage], work);
        }

        system.AddMass(scale, work, load);
        system.AddStiffness(scale, x[stage], load);
        system.ClearFixed(load);
    }

    /// <summary>result = sum_j a_ij x_j for one stage i, with each group's own matrix.</summary>
    public void Mix(double[][,] a, int stage, double[][] x, double[] result)
    {
        for (var g = 0; g < a.Length; g++)
        {
            var (matrix, (start, length, _)) = (a[g], groups[g]);
            if (length > Vectors.Short)
            {
                mixture.Clear();
                for (var j = 0; j < x.Length; j++)
                {
                    mixture.Add(matrix[stage, j], x[j]);
                }

                mixture.Evaluate(system.Team, start, length, result);
                continue;
            }

            for (var i = start; i < start + length; i++)
            {
                var sum = 0.0;
                for (var j = 0; j < x.Length; j++)
                {
                    sum += matrix[stage, j] * x[j][i];
                }

                result[i] = sum;
            }
        }
    }

    /// <summary>Adds a multiple of x to the stages.</summary>
    public void Move(double factor, double[][] x)
    {
        for (var i = 0; i < Count; i++)
        {
            system.Team.Add(factor, x[i], Stages[i]);
        }
    }
}
