using SchemeGen.Linear;

namespace SchemeGen.Stepping;

/// <summary>Solves with the derivative of a <see cref="Block"/>, for the corrections of Newton's method.</summary>
internal abstract class Tangent(Semidiscrete system, Block block)
{
    // Up to this many unknowns in all stages together, an ODE's block is factored whole.
    private const int MostDense = 100;

    /// <summary>Whether a finite Jacobian of R has been taken. Without one, R counts as flat.</summary>
    public bool HasJacobian { get; protected set; }

    /// <summary>Whether that Jacobian has a mode that grows faster than the block can follow.</summary>
    public bool Outgrows { get; protected set; }

    /// <summary>Whether the last solve fell so far short that the next needs a new Jacobian.</summary>
    public bool IsSlow { get; set; }

    /// <summary>The shifts, at or near the block's leading weights, for which a solve in space is prepared.</summary>
    public virtual double[] Shifts => block.Shifts;

    /// <summary>The system.</summary>
    protected Semidiscrete System => system;

    /// <summary>The block.</summary>
    protected Block Block => block;

    /// <summary>The quickest kind for a block.</summary>
    public static Tangent For(Semidiscrete system, Block block, Scales scales) =>
        block.Count == 1 ? new SingleTangent(system, block)
        : system.HasOwnScales && block.Count * system.Size <= MostDense ? new DenseTangent(system, block)
        : new KrylovTangent(system, block, scales);

    /// <summary>Takes a new Jacobian at the stages.</summary>
    public virtual void Linearise() => HasJacobian = Probe();

    /// <summary>Takes a Jacobian only to look for growth, and returns whether it is finite.</summary>
    public bool Probe()
    {
        var isFinite = system.Linearise(block.Times[block.Count / 2], block.Stages[block.Count / 2]);
        Outgrows = isFinite && system.Outgrows(block.Shifts);
        return isFinite;
    }

    /// <summary>
    /// Whether R is known, without a Jacobian, not to be stiff and not to grow at anything like a rate.
    /// </summary>
    public virtual bool IsMild(double rate) => false;

    /// <summary>Learns that the stages have moved by a share of their size.</summary>
    public virtual void Move(double share)
    {
    }

    /// <summary>Learns that the block has new matrices.</summary>
    public virtual void Update() => Outgrows = HasJacobian && system.Outgrows(block.Shifts);

    /// <summary>Forgets the Jacobian.</summary>
    public void Forget() => (HasJacobian, Outgrows) = (false, false);

    /// <summary>Finds the correction for a residual, and returns the share of the residual that it leaves.</summary>
    /// <param name="residual">The residual of each stage.</param>
    /// <param name="correction">The result.</param>
    /// <param name="request">The circumstances of the solves in space.</param>
    /// <param name="goal">An error, relative to the stages, that will do.</param>
    /// <exception cref="ConvergenceException">The linear solver failed.</exception>
    public abstract double Solve(double[][] residual, double[][] correction, SolveRequest request, double goal);

    private sealed class SingleTangent(Semidiscrete system, Block block) : Tangent(system, block)
    {
        public override double Solve(double[][] residual, double[][] correction, SolveRequest request, double goal)
        {
            Array.Clear(correction[0]);
            System.Solve(Block.Shifts, request with { WithJacobian = HasJacobian }, null, residual[0], correction[0]);
            return 0;
        }
    }
}
