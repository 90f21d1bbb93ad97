namespace SchemeGen.Petsc;

/// <summary>
/// One of PETSc's preconditioners, unless the user's PETSc options name another. PETSc renews it when its matrix has
/// been filled again.
/// </summary>
internal sealed class Preconditioner
{
    // Multigrid's interpolation is smoothed with the matrix, and serves the shifts within this factor of its own.
    private const double Reach = 4;

    private double? interpolationShift;

    public Preconditioner(Communicator ranks, string type, Handle matrix, HandleScope scope)
    {
        Api.Check(Api.PCCreate(ranks.World, out var address));
        Handle = scope.Own(address);
        Api.Check(Api.PCSetOperators(Handle, matrix, matrix));
        Api.Check(Api.PCSetType(Handle, type));

        // The smoothers must bound the spectrum of the matrix in hand, not of the one that the interpolation had.
        Api.Check(Api.PCGAMGSetUseSAEstEig(Handle, 0));
        Api.Check(Api.PCSetFromOptions(Handle));
    }

    public Handle Handle { get; }

    /// <summary>Learns the shift of a matrix that has just been filled. Other types than multigrid ignore it.</summary>
    public void Expect(double shift)
    {
        var isNear = shift <= Reach * interpolationShift && interpolationShift <= Reach * shift;
        interpolationShift = isNear ? interpolationShift : shift;
        if (!Api.HasOption("-pc_gamg_reuse_interpolation"))
        {
            Api.Check(Api.PCGAMGSetReuseInterpolation(Handle, isNear ? 1 : 0));
        }
    }
}
