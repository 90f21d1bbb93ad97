using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The whole matrix of a small ODE's block, with the Jacobian of each stage, and its factors.</summary>
internal sealed class DenseTangent(Semidiscrete system, Block block) : Tangent(system, block)
{
    private readonly LuFactors factors = new(block.Count * system.Size);
    private readonly double[] unit = new double[system.Size], column = new double[system.Size];
    private readonly double[] unknowns = new double[block.Count * system.Size];
    private readonly double[] weights = new double[system.Size], units = new double[system.Size];
    private readonly double[] lastStage = new double[system.Size * system.Size];
    private bool isRegular;

    /// <inheritdoc/>
    public override void Linearise()
    {
        var (size, width) = (unit.Length, unknowns.Length);
        FillCoupling();
        (HasJacobian, Outgrows) = (true, false);
        for (var stage = 0; stage < Block.Count; stage++)
        {
            if (!System.Linearise(Block.Times[stage], Block.Stages[stage]))
            {
                continue;
            }

            Outgrows |= System.Outgrows(Block.Shifts);
            for (var j = 0; j < size; j++)
            {
                unit[j] = 1;
                System.AddJacobian(1, unit, column);
                for (var i = 0; i < size; i++)
                {
                    factors.Entries[(stage * size + i) * width + stage * size + j] -= column[i];
                    column[i] = unit[i] = 0;
                }
            }
        }

        Equilibrate();
        isRegular = factors.TryFactor();
    }

    /// <inheritdoc/>
    public override void Update() => Forget();

    /// <inheritdoc/>
    public override double Solve(double[][] residual, double[][] correction, SolveRequest request, double goal)
    {
        for (int stage = 0, k = 0; stage < residual.Length; stage++)
        {
            for (var i = 0; i < unit.Length; i++)
            {
                unknowns[k++] = isRegular ? weights[i] / units[i] * residual[stage][i] : double.NaN;
            }
        }

        factors.Solve(unknowns);
        for (int stage = 0, k = 0; stage < residual.Length; stage++)
        {
            for (var i = 0; i < unit.Length; i++)
            {
                correction[stage][i] = units[i] * unknowns[k++];
            }
        }

        return 0;
    }

    // Neither the units of the components nor, on a short step, their orders may pick the pivots. All stages of a
    // component share its unit, which balancing the whole matrix would find only slowly.
    private void Equilibrate()
    {
        var (size, width) = (unit.Length, unknowns.Length);
        for (var g = 0; g < Block.Shifts.Length; g++)
        {
            weights.AsSpan(System.Groups[g].Start, System.Groups[g].Length).Fill(Block.Shifts[0] / Block.Shifts[g]);
        }

        for (var k = 0; k < lastStage.Length; k++)
        {
            var (i, j) = Math.DivRem(k, size);
            lastStage[k] = weights[i] * factors.Entries[(width - size + i) * width + width - size + j];
        }

        Balancing.Apply(lastStage, units);
        if (Block.Shifts.Length == 1 && !units.AsSpan().ContainsAnyExcept(1))
        {
            return;
        }

        for (var row = 0; row < width; row++)
        {
            var factor = weights[row % size] / units[row % size];
            for (var first = row * width; first < (row + 1) * width; first += size)
            {
                for (var j = 0; j < size; j++)
                {
                    factors.Entries[first + j] *= factor * units[j];
                }
            }
        }
    }

    private void FillCoupling()
    {
        var (size, width) = (unit.Length, unknowns.Length);
        Array.Clear(factors.Entries);
        for (var g = 0; g < Block.Matrices.Length; g++)
        {
            var (matrix, (start, length, _)) = (Block.Matrices[g], System.Groups[g]);
            for (var row = 0; row < Block.Count; row++)
            {
                for (var i = start; i < start + length; i++)
                {
                    for (var stage = 0; stage < Block.Count; stage++)
                    {
                        factors.Entries[(row * size + i) * width + stage * size + i] = matrix[row, stage];
                    }
                }
            }
        }
    }
}
