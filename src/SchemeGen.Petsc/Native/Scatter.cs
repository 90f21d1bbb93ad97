namespace SchemeGen.Petsc;

/// <summary>Fetches chosen entries of a vector that is spread over the ranks.</summary>
internal sealed unsafe class Scatter
{
    private readonly Vector source, target;
    private readonly Handle scatter;

    /// <summary>Plans the messages.</summary>
    /// <param name="ranks">The ranks.</param>
    /// <param name="owned">How many entries this rank has.</param>
    /// <param name="wanted">The numbers of the entries that it wants.</param>
    /// <param name="scope">The owner of the plan.</param>
    public Scatter(Communicator ranks, int owned, int[] wanted, HandleScope scope)
    {
        (source, target) = (Vector.Shared(ranks, owned, scope), Vector.Private(ranks, wanted.Length, scope));
        Api.Check(Api.ISCreateGeneral(ranks.Self, wanted.Length, wanted, Api.Copy, out var indices));
        Api.Check(Api.VecScatterCreate(source.Handle, scope.Own(indices), target.Handle, 0, out var address));
        scatter = scope.Own(address);
    }

    /// <summary>Fills <paramref name="wanted"/> and returns it. All ranks call it together.</summary>
    public double[] Fetch(double[] owned, double[] wanted)
    {
        fixed (double* from = owned, to = wanted)
        {
            using var sourceLoan = source.Borrow(from, owned.Length);
            using var targetLoan = target.Borrow(to, wanted.Length);
            Api.Check(Api.VecScatterBegin(scatter, source.Handle, target.Handle, Api.Insert, Api.Forward));
            Api.Check(Api.VecScatterEnd(scatter, source.Handle, target.Handle, Api.Insert, Api.Forward));
        }

        return wanted;
    }
}
