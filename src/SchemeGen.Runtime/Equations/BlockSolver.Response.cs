using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <content>How a solved block responds to further loads.</content>
internal sealed partial class BlockSolver
{
    /// <summary>Writes what a small change of the loads does to the stages that were last solved.</summary>
    public void Respond(double[][] change, double[][] response)
    {
        if (tangent is KrylovTangent)
        {
            block.EvaluateReactions();
            scales.Adopt(block.Stages, null, previous);
        }

        tangent.Solve(change, response, request, goal: 0);
    }

    /// <summary>Writes roughly what a load does to one of those stages, and returns whether that is finite.</summary>
    public bool TryFilter(double[] load, double[] response)
    {
        system.Team.Clear(response);
        system.ClearFixed(load);
        if (!Norms.IsFinite(system, load))
        {
            return false;
        }

        try
        {
            var rough = request with { Purpose = SolvePurpose.Precondition, WithJacobian = tangent.HasJacobian };
            system.Solve(tangent.Shifts, rough, null, load, response);
            if (!tangent.HasJacobian && isProbed && IsStiffFor(load, response))
            {
                Array.Clear(response);
                system.Solve(tangent.Shifts, rough with { WithJacobian = true }, null, load, response);
            }

            return Norms.IsFinite(system, response);
        }
        catch (ConvergenceException error) when (error.Step is null)
        {
            return false;
        }
    }

    // GMRES may have done without the Jacobian, however large that is.
    private bool IsStiffFor(double[] load, double[] response)
    {
        Array.Clear(residual[0]);
        system.AddJacobian(1, response, residual[0]);
        system.ClearFixed(residual[0]);
        return Norms.Squared(system, residual[0]) > Norms.Squared(system, load);
    }
}
