namespace SchemeGen.Petsc;

/// <summary>PETSc or MPI is missing, or has reported an error.</summary>
public sealed class PetscException : Exception
{
    internal PetscException(string message, int code = 0, Exception? innerException = null)
        : base(message, innerException) => Code = code;

    /// <summary>The error code, as listed in <c>petscerror.h</c>; 0 if the library could not be used at all.</summary>
    public int Code { get; }
}
