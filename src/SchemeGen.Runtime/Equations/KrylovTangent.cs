using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Corrections for a large block by GMRES, so that the large matrix is never formed and space sees only solves with one
/// real shift. Products by the Jacobian come from the system's slopes while those serve, and else from
/// differences of R.
/// <para>
/// The preconditioner needs only P = gamma M + K, twice for each stage: z = P^-1 (r + gamma (gamma A^-1 - I) M P^-1 r).
/// It is exact where M or K dominates. In between, an eigenvalue lambda of A gives at worst
/// 1 + (lambda / gamma + gamma / lambda - 2) / 4, so gamma is taken near their mean size.
/// </para>
/// </summary>
internal sealed class KrylovTangent : Tangent
{
    // Slopes serve until the stages have moved by this share. They and R's curvature allow no better reduction.
    private const double ReachOfSlopes = 1e-3, ReductionOfField = 1e-4, ReductionOfOde = 1e-7;

    private readonly Scales scales;
    private readonly FlexibleGmres gmres;
    private readonly LuFactors factors;
    private readonly double[] gammas, column;
    private readonly double[][,] mixing;
    private readonly double[][] work;
    private double[][]? slopes;
    private (double Least, double Greatest)? range;
    private double moved = double.PositiveInfinity;
    private bool usesSlopes;
    private SolveRequest preconditioning;

    /// <summary>The tangent of a block, whose residuals are weighed by the scales.</summary>
    public KrylovTangent(Semidiscrete system, Block block, Scales scales)
        : base(system, block)
    {
        (this.scales, gmres) = (scales, new FlexibleGmres(system, block, scales, Multiply, Precondition));
        (gammas, column, factors) = (new double[system.Groups.Count], new double[block.Count], new(block.Count));
        mixing = Array.ConvertAll(gammas, _ => new double[block.Count, block.Count]);
        work = block.Scratch(ScratchList.Work);
    }

    /// <inheritdoc/>
    public override double[] Shifts => gammas;

    /// <inheritdoc/>
    public override bool IsMild(double rate)
    {
        Outgrows = false;
        return RangeOfSlopes() is var (least, greatest) && 2 * greatest < rate && -2 * least < Block.Shifts[0];
    }

    /// <inheritdoc/>
    public override void Move(double share) => moved += share;

    /// <inheritdoc/>
    public override void Update()
    {
        base.Update();
        for (var g = 0; g < gammas.Length; g++)
        {
            Buffer.BlockCopy(Block.Matrices[g], 0, factors.Entries, 0, factors.Entries.Length * sizeof(double));
            factors.TryFactor();

            // A shift is kept, with its factorisation, while it is near enough.
            var mean = Block.Shifts[g];
            var gamma = gammas[g] = gammas[g] > mean / 1.5 && gammas[g] < mean * 1.5 ? gammas[g] : mean;
            for (var j = 0; j < column.Length; j++)
            {
                Array.Clear(column);
                column[j] = gamma;
                factors.Solve(column);
                for (var i = 0; i < column.Length; i++)
                {
                    mixing[g][i, j] = gamma * (column[i] - (i == j ? 1 : 0));
                }
            }
        }
    }

    /// <inheritdoc/>
    public override double Solve(double[][] residual, double[][] correction, SolveRequest request, double goal)
    {
        preconditioning = request with { Purpose = SolvePurpose.Precondition, WithJacobian = HasJacobian };
        if (System.HasOwnScales)
        {
            // A component that is still 0 gets its scale from a first estimate of the correction.
            Precondition(residual, correction);
            scales.Adopt(Block.Stages, correction, Block.Stages[0]);
        }

        // A Jacobian has been taken because Newton's method was slow, which the slopes may have caused.
        usesSlopes = !HasJacobian && RangeOfSlopes() is not null;
        try
        {
            for (var i = 0; i < Block.Count && !usesSlopes; i++)
            {
                System.StayNear(i, Block.Times[i], Block.Stages[i]);
            }

            var (reached, sought) = System.HasOwnScales
                ? gmres.Solve(residual, correction, System.HasCheapJacobian ? ReductionOfOde : ReductionOfField, 0)
                : gmres.Solve(residual, correction, ReductionOfField, goal / 2);
            IsSlow = reached > Math.Max(sought, 0.01);
            return reached;
        }
        finally
        {
            System.Roam();
        }
    }

    private (double Least, double Greatest)? RangeOfSlopes()
    {
        if (moved < ReachOfSlopes || System.HasOwnScales || System.Groups.Count > 1
            || System.Reaction == ReactionForm.None)
        {
            return range;
        }

        (moved, range) = (0, (0, 0));
        slopes ??= Block.Scratch(ScratchList.Slopes);
        for (var i = 0; i < Block.Count && range is var (least, greatest); i++)
        {
            range = System.WriteSlopes(Block.Times[i], Block.Stages[i], slopes[i]) is { } own
                ? (Math.Min(least, own.Least), Math.Max(greatest, own.Greatest))
                : null;
        }

        return range;
    }

    private void Precondition(double[][] r, double[][] z)
    {
        for (var i = 0; i < r.Length; i++)
        {
            System.Team.Clear(z[i]);
            System.Solve(gammas, preconditioning, null, r[i], z[i]);
        }

        for (var i = 0; i < r.Length; i++)
        {
            Block.Mix(mixing, i, z, work[i]);
        }

        // The first result is the guess, so that an inexact solve also mends most of what the first one left.
        for (var i = 0; i < r.Length; i++)
        {
            System.Solve(gammas, preconditioning, work[i], r[i], z[i]);
        }
    }

    private void Multiply(double[][] x, double[][] result)
    {
        // Stages that are all 0 have no scale, and x supplies it.
        var relative = System.Reaction == ReactionForm.None || usesSlopes ? 0 : scales.Relative(x);
        var h = relative is > 0 and < 1e100 ? 1e-8 / relative : 1e-8;
        for (var i = 0; i < x.Length; i++)
        {
            // Next to the edge of R's domain only one side may exist; if neither does, the stage's R counts as flat.
            if (relative == 0 || !(TryDifference(i, h, x[i], result[i]) || TryDifference(i, -h, x[i], result[i])))
            {
                System.Team.Clear(result[i]);
            }

            Block.AddLinearPart(1, i, x, result[i], usesSlopes ? slopes![i] : null);
        }
    }

    // result = -(R(u + h x) - R(u)) / h
    private bool TryDifference(int stage, double h, double[] x, double[] result)
    {
        System.Team.Combine(h, x, 1, Block.Stages[stage], work[stage]);
        System.Team.Copy(Block.Reactions[stage], result);
        System.AddReaction(Block.Times[stage], -1, work[stage], result);
        System.Team.Combine(1 / h, result, 0, result, result);
        System.ClearFixed(result);
        return Norms.IsFinite(System, result);
    }
}
