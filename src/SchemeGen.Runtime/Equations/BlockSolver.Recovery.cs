using System.Numerics.Tensors;

namespace SchemeGen.Stepping;

/// <content>What Newton's method asks of a block when its first attempt has stalled, failed or crossed 0.</content>
internal sealed partial class BlockSolver
{
    bool INewtonEquation.RaisesBarrier()
    {
        if (system.Reaction == ReactionForm.None || !barrier.Rises(shifts, request.Elapsed))
        {
            return false;
        }

        Copy(block.Stages, leapt ??= block.NewVectors());
        return true;
    }

    void INewtonEquation.LowerBarrier()
    {
        barrier.Lower();
        tangent.Forget();
        Copy(leapt!, block.Stages);
    }

    void INewtonEquation.Retreat()
    {
        foreach (var stage in correction)
        {
            TensorPrimitives.Multiply(stage, 0.5, stage);
        }

        block.Move(-1, correction);
    }

    bool INewtonEquation.IsAtRoundingLevel()
    {
        var (stages, disturbed, noise) = (block.Stages, block.NewVectors(), block.NewVectors());
        var (random, other) = (new Random(1), block.NewVectors());
        block.EvaluateReactions();
        FormResidual(residual, withLinearPart: true);
        for (var trial = 0; trial < 4; trial++)
        {
            for (var k = 0; k < stages.Length; k++)
            {
                for (var i = 0; i < system.Size; i++)
                {
                    disturbed[k][i] = stages[k][i] * (1 + Scales.LastDigits * (2 * random.NextDouble() - 1));
                }
            }

            block.Stages = disturbed;
            block.EvaluateReactions();
            FormResidual(other, withLinearPart: true);
            for (var k = 0; k < stages.Length; k++)
            {
                for (var i = 0; i < system.Size; i++)
                {
                    noise[k][i] += Math.Abs(other[k][i] - residual[k][i]) + Scales.LastDigits * Math.Abs(loads[k][i]);
                }

                system.ClearFixed(noise[k]);
            }
        }

        block.Stages = stages;
        var ofNoise = new Scales(system);
        ofNoise.Adopt(noise, null, noise[0]);
        return ofNoise.Relative(residual) <= 1;
    }

    void INewtonEquation.Anchor()
    {
        Copy(block.Stages, anchor ??= block.NewVectors());
        isAnchored = true;
    }

    void INewtonEquation.ReleaseAnchor() => isAnchored = false;

    void INewtonEquation.Restart(double damping)
    {
        for (var i = 0; i < block.Count; i++)
        {
            (isAnchored ? anchor![i] : previous).CopyTo(block.Stages[i], 0);
            barrier.Reflect(block.Stages[i]);
        }

        Constrain();
        if (damping > 0)
        {
            ((INewtonEquation)this).Anchor();
        }

        (isDue, isProbed) = (false, false);
        tangent.Forget();
        tangent.Move(double.PositiveInfinity);
        Damp(damping);
        lastLength = double.PositiveInfinity;
    }

    bool INewtonEquation.GrowsAt(double fraction, double share)
    {
        var between = new double[system.Size];
        TensorPrimitives.Lerp(previous, block.Stages[^1], fraction, between);
        tangent.Forget();
        return system.Linearise(block.Times[^1], between) && system.Outgrows([.. shifts.Select(s => share * s)]);
    }

    private static void Copy(double[][] from, double[][] to)
    {
        for (var i = 0; i < from.Length; i++)
        {
            from[i].CopyTo(to[i], 0);
        }
    }

    private void AddPull(double[] towards, double[] load)
    {
        var nodal = new double[system.Size];
        for (var g = 0; g < pull.Length; g++)
        {
            var (start, length, _) = system.Groups[g];
            TensorPrimitives.Multiply(towards.AsSpan(start, length), pull[g], nodal.AsSpan(start, length));
        }

        system.AddMass(1, nodal, load);
    }
}
