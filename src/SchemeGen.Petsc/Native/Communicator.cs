using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace SchemeGen.Petsc;

/// <summary>All ranks: the numbers that they agree on, and how they end together when one of them fails.</summary>
internal sealed unsafe class Communicator
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly nint doubles = Library.Symbol("ompi_mpi_double");
    private readonly nint sum = Library.Symbol("ompi_mpi_op_sum"), max = Library.Symbol("ompi_mpi_op_max");
    private readonly int thread = Environment.CurrentManagedThreadId;

    // A failed rank waits on a communicator of its own, since the others may be in the middle of any message.
    private nint failures;
    private bool isClosed;

    /// <summary>Takes over PETSc's communicators, which exist once it is initialised.</summary>
    public Communicator()
    {
        Api.Check(Api.MPI_Comm_rank(World, out var rank));
        Api.Check(Api.MPI_Comm_size(World, out var size));
        Api.Check(Api.MPI_Comm_dup(World, out failures));
        (Rank, Size) = (rank, size);
    }

    public nint World { get; } = Library.Global<nint>("PETSC_COMM_WORLD");

    public nint Self { get; } = Library.Symbol("ompi_mpi_comm_self");

    public int Rank { get; }

    public int Size { get; }

    private bool IsOnItsThread => Environment.CurrentManagedThreadId == thread;

    /// <summary>The sum over the ranks.</summary>
    public double Sum(double share)
    {
        // This is the message of Enter, so that it notices a rank that has made a call of its own from a callback.
        var (total, operations) = Reduce(share, 0, sum);
        if (operations != 0)
        {
            Diverge("It is in the middle of a run, but another rank has begun something else.");
        }

        return total;
    }

    public double Max(double share) => Reduce(share, 0, max).First;

    /// <summary>Returns when all ranks have called it.</summary>
    public void Wait() => Sum(0);

    /// <summary>Whether all ranks have the same value.</summary>
    public bool AllHave(double value) => Reduce(value, -value, max) is var (most, least) && most == -least;

    /// <summary>Begins an operation of all ranks, and ends the job if they are at different ones.</summary>
    public void Enter(string operation)
    {
        ObjectDisposedException.ThrowIf(isClosed, typeof(PetscSession));
        if (!IsOnItsThread)
        {
            throw new InvalidOperationException($"{operation} must be called on the thread that started PETSc.");
        }

        if (!AllAreAt(operation))
        {
            Diverge($"It has called {operation}, but not all ranks have. They must all make the same calls.");
        }
    }

    /// <summary>Does this rank's share of an operation.</summary>
    public T Together<T>(string operation, Func<T> share)
    {
        try
        {
            Enter(operation);
            return share();
        }
        catch (Exception error) when (Reports(error))
        {
            throw;
        }

        // A filter runs before the stack unwinds, and so before the ranks would have to destroy objects together.
        bool Reports(Exception error)
        {
            OnFailure(error);
            return false;
        }
    }

    /// <summary>Returns if every rank has failed, so that each can throw. Otherwise it ends the job.</summary>
    public void OnFailure(Exception error)
    {
        if (!isClosed && IsOnItsThread && !AllHaveFailed())
        {
            Abort(error);
        }
    }

    /// <summary>Waits for all ranks to finish, and ends the job if some want to go on.</summary>
    /// <param name="lastError">The latest exception on this rank, which is then the likely cause.</param>
    public void Close(Exception? lastError)
    {
        if (!AllAreAt(nameof(Close)))
        {
            Diverge("It is leaving the session while other ranks still compute."
                + (lastError is null ? "" : $" Its last exception: {lastError}"));
        }

        isClosed = true;
        Api.Check(Api.MPI_Comm_free(ref failures));
    }

    /// <summary>Writes out an exception, and ends all ranks.</summary>
    [DoesNotReturn]
    public void Abort(object error)
    {
        Report($"{error}");
        EndJob();
    }

    // Any rank may be the one that knows the cause, so all get to speak.
    [DoesNotReturn]
    private void Diverge(string cause)
    {
        Report(cause);
        AllHaveFailed();
        EndJob();
    }

    private void Report(string cause) => Console.Error.WriteLine(Invariant($"Rank {Rank} of {Size} failed. {cause}"));

    [DoesNotReturn]
    private void EndJob()
    {
        _ = Api.MPI_Abort(World, 1);
        Environment.Exit(1);
    }

    private bool AllHaveFailed()
    {
        var isComplete = 0;
        Api.Check(Api.MPI_Ibarrier(failures, out var request));
        for (var clock = Stopwatch.StartNew(); isComplete == 0 && clock.Elapsed < Patience; Thread.Sleep(1))
        {
            Api.Check(Api.MPI_Test(ref request, out isComplete, 0));
        }

        return isComplete != 0;
    }

    // If the codes differ, at least the rank with the largest notices. String.GetHashCode varies with the process.
    private bool AllAreAt(string operation)
    {
        var code = 1.0 + operation.Aggregate(0, (hash, letter) => (31 * hash + letter) % 1_000_003);
        return Reduce(0, code, sum).Second == Size * code;
    }

    private (double First, double Second) Reduce(double first, double second, nint operation)
    {
        var shares = stackalloc double[] { first, second };
        var results = stackalloc double[2];
        Api.Check(Api.MPI_Allreduce(shares, results, 2, doubles, operation, World));
        return (results[0], results[1]);
    }
}
