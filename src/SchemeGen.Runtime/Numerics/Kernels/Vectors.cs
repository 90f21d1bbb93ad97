using System.Numerics;
using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>
/// Operations on whole vectors, shared among a team's threads. That also leaves each part of a vector in the cache of
/// the thread that needs it next. The few entries of a small ODE take a plain loop.
/// </summary>
internal static unsafe class Vectors
{
    /// <summary>The entries in a chunk of work.</summary>
    public const int Grain = 4096;

    /// <summary>The most entries for which a plain loop is quickest.</summary>
    public const int Short = 8;

    private enum Operation
    {
        Clear,
        Copy,
        Combine,
        SubtractProducts,
        Dot,
        Largest,
        CountFaults,
    }

    /// <summary>x = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(this Team team, double[] x)
    {
        if (x.Length > Grain)
        {
            team.Run(Operation.Clear, 0, x, 0, x, x);
        }
        else
        {
            x.AsSpan().Clear();
        }
    }

    /// <summary>y = x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(this Team team, double[] x, double[] y)
    {
        if (x.Length > Grain)
        {
            team.Run(Operation.Copy, 0, x, 0, x, y);
        }
        else
        {
            x.AsSpan().CopyTo(y);
        }
    }

    /// <summary>result = a x + b y, where the result may be x or y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(this Team team, double a, double[] x, double b, double[] y, double[] result)
    {
        if (x.Length > Short)
        {
            team.Run(Operation.Combine, a, x, b, y, result);
            return;
        }

        for (var i = 0; i < x.Length; i++)
        {
            result[i] = a * x[i] + b * y[i];
        }
    }

    /// <summary>y += a x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(this Team team, double a, double[] x, double[] y) => team.Combine(a, x, 1, y, y);

    /// <summary>result[i] -= x[i] y[i].</summary>
    public static void SubtractProducts(this Team team, double[] x, double[] y, double[] result) =>
        team.Run(Operation.SubtractProducts, 0, x, 0, y, result);

    /// <summary>The inner product.</summary>
    public static double Dot(this Team team, double[] x, double[] y) => team.Run(Operation.Dot, 0, x, 0, y, x);

    /// <summary>Whether all entries are finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(this Team team, double[] x) =>
        x.Length > Grain ? team.Run(Operation.CountFaults, 0, x, 0, x, x) == 0 : Blas.IsFinite(x);

    /// <summary>The largest magnitude in a range of a vector; infinity if an entry is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(this Team team, double[] x, int first, int count) =>
        count <= Grain ? Blas.Largest(x.AsSpan(first, count)) : LargestOfMany(team, x, first, count);

    private static double LargestOfMany(Team team, double[] x, int first, int count)
    {
        var ofWorkers = stackalloc double[team.Threads];
        new Span<double>(ofWorkers, team.Threads).Clear();
        fixed (double* start = x.AsSpan(first, count))
        {
            team.Sum(count, Grain, new Job(Operation.Largest, 0, start, 0, start, ofWorkers));
        }

        return Blas.Largest(new(ofWorkers, team.Threads));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Run(
        this Team team, Operation operation, double a, double[] x, double b, double[] y, double[] result)
    {
        fixed (double* first = x, second = y.AsSpan(0, x.Length), target = result.AsSpan(0, x.Length))
        {
            return team.Sum(x.Length, Grain, new Job(operation, a, first, b, second, target));
        }
    }

    // One job serves all, because each kind of job takes time to compile.
    private readonly struct Job(Operation operation, double a, double* x, double b, double* y, double* result)
        : IRangeSum
    {
        [MethodImpl(Compile.Kernel)]
        public double Run(int start, int end, int worker)
        {
            var count = end - start;
            switch (operation)
            {
                case Operation.Clear:
                    new Span<double>(result + start, count).Clear();
                    return 0;
                case Operation.Copy:
                    new Span<double>(x + start, count).CopyTo(new(result + start, count));
                    return 0;
                case Operation.Combine:
                    Blas.Combine(a, x + start, b, y + start, result + start, count);
                    return 0;
                case Operation.SubtractProducts:
                    SubtractProducts(start, end);
                    return 0;
                case Operation.Dot:
                    return Blas.Dot(x + start, y + start, count);
                case Operation.Largest:
                    result[worker] = Math.Max(result[worker], Blas.Largest(new(x + start, count)));
                    return 0;
                default:
                    return Blas.IsFinite(new(x + start, count)) ? 0 : 1;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void SubtractProducts(nint i, nint end)
        {
            for (; i <= end - Vector<double>.Count; i += Vector<double>.Count)
            {
                (Vector.Load(result + i) - Vector.Load(x + i) * Vector.Load(y + i)).Store(result + i);
            }

            for (; i < end; i++)
            {
                result[i] -= x[i] * y[i];
            }
        }
    }
}
