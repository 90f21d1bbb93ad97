namespace SchemeGen.Petsc;

/// <summary>A PETSc vector with no storage of its own: it borrows an array for the length of a call.</summary>
internal sealed unsafe class Vector(Handle handle, int length)
{
    public Handle Handle => handle;

    /// <summary>A vector over all ranks, of which this one has <paramref name="length"/> entries.</summary>
    public static Vector Shared(Communicator ranks, int length, HandleScope scope)
    {
        Api.Check(Api.VecCreateMPIWithArray(ranks.World, 1, length, Api.Determine, 0, out var address));
        return new(scope.Own(address), length);
    }

    /// <summary>A vector on this rank alone.</summary>
    public static Vector Private(Communicator ranks, int length, HandleScope scope)
    {
        Api.Check(Api.VecCreateSeqWithArray(ranks.Self, 1, length, 0, out var address));
        return new(scope.Own(address), length);
    }

    /// <summary>Lends the vector the entries of an array, which must stay pinned while the loan lasts.</summary>
    public Loan Borrow(double* entries, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(count, length);
        Api.Check(Api.VecPlaceArray(handle, entries));
        return new(handle);
    }

    internal readonly ref struct Loan(Handle vector)
    {
        // This fails only for a vector that an earlier error left locked, and that error is the one to report.
        public void Dispose() => _ = Api.VecResetArray(vector);
    }
}
