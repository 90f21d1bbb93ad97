using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace SchemeGen.Petsc;

/// <summary>
/// PETSc and MPI, from their start to their end. Each process of a job, a <em>rank</em>, starts one session and makes
/// the same calls on it, in the same order and on the thread that started it.
/// <para>
/// An exception that all ranks meet is thrown on all, and the session stays usable. One that only some meet is written
/// to standard error and ends the job, since the others would wait for ever.
/// </para>
/// </summary>
public sealed class PetscSession : IDisposable
{
    // MPI_THREAD_SERIALIZED: the last call may come from another thread, as after an await.
    private const int OneThreadAtATime = 2;

    private static int wasStarted;

    private Exception? lastError;
    private bool isDisposed;

    private PetscSession()
    {
        AppDomain.CurrentDomain.FirstChanceException += Remember;
        AppDomain.CurrentDomain.UnhandledException += EndJob;
    }

    /// <summary>The number of this process, from 0.</summary>
    public int Rank => Ranks.Rank;

    /// <summary>The number of processes.</summary>
    public int Size => Ranks.Size;

    internal Communicator Ranks { get; } = new();

    /// <summary>Starts PETSc and MPI. A process can do so only once.</summary>
    /// <param name="args">
    /// The program's arguments. PETSc takes its own options from them, such as <c>-ksp_type</c> and <c>-pc_type</c>.
    /// </param>
    /// <exception cref="PetscException">PETSc is not installed; the message names the package.</exception>
    public static PetscSession Start(params string[] args)
    {
        ArgumentNullException.ThrowIfNull(args);
        Array.ForEach(args, word => ArgumentNullException.ThrowIfNull(word, nameof(args)));
        Library.Load();
        if (Interlocked.Exchange(ref wasStarted, 1) == 1)
        {
            throw new InvalidOperationException("MPI can start only once in a process. Keep the first session.");
        }

        // mpirun poses as a terminal, and .NET would begin the output of each rank with its control codes.
        if (Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null)
        {
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }

        // The .NET runtime needs the signals that PETSc would take.
        Initialise([Environment.ProcessPath ?? "dotnet", "-no_signal_handler", "1", .. args]);
        return new();
    }

    /// <summary>Waits for the other ranks, and ends PETSc and MPI.</summary>
    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        isDisposed = true;
        AppDomain.CurrentDomain.FirstChanceException -= Remember;
        AppDomain.CurrentDomain.UnhandledException -= EndJob;
        Ranks.Close(lastError);
        Api.Check(Api.PetscFinalize());
    }

    private static unsafe void Initialise(string[] words)
    {
        // PETSc keeps the words, so they are never freed.
        var pointers = (nint*)NativeMemory.AllocZeroed((nuint)words.Length + 1, (nuint)sizeof(nint));
        for (var i = 0; i < words.Length; i++)
        {
            pointers[i] = Marshal.StringToCoTaskMemUTF8(words[i]);
        }

        Library.Global<int>("PETSC_MPI_THREAD_REQUIRED") = OneThreadAtATime;
        Api.Check(Api.PetscPushErrorHandler(Library.Symbol("PetscReturnErrorHandler"), 0));
        var count = words.Length;
        Api.Check(Api.PetscInitialize(&count, &pointers, null, null));
    }

    private void Remember(object? sender, FirstChanceExceptionEventArgs e) => lastError = e.Exception;

    private void EndJob(object? sender, UnhandledExceptionEventArgs e) => Ranks.Abort(e.ExceptionObject);
}
