using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>Operations on whole work vectors, shared among a team's threads.</summary>
internal static unsafe class VectorAlgebra
{
    /// <summary>The entries in a chunk of work that only streams through memory.</summary>
    public const int Grain = 8 * RowLayout.BlockRows;

    /// <summary>The inner product of x and y.</summary>
    [MethodImpl(Compile.Once)]
    public static double Dot<T>(this Team team, AlignedVector<T> x, AlignedVector<T> y)
        where T : unmanaged => team.Sum(x.Length, Grain, new DotJob<T>(x.Start, y.Start));

    /// <summary>The Euclidean norm.</summary>
    public static double Norm<T>(this Team team, AlignedVector<T> x)
        where T : unmanaged => Math.Sqrt(team.Dot(x, x));

    /// <summary>y = a x + b y. With b = 0 the old y is not read.</summary>
    [MethodImpl(Compile.Once)]
    public static void Combine<T>(this Team team, double a, AlignedVector<T> x, double b, AlignedVector<T> y)
        where T : unmanaged =>
        team.For(x.Length, Grain, new CombineJob<T>(a, x.Start, b, b == 0 ? x.Start : y.Start, y.Start));

    private readonly struct DotJob<T>(T* x, T* y) : IRangeSum
        where T : unmanaged
    {
        public double Run(int start, int end, int worker) => Blas.Dot(x + start, y + start, end - start);
    }

    private readonly struct CombineJob<T>(double a, T* x, double b, T* y, T* result) : IRangeJob
        where T : unmanaged
    {
        public void Run(int start, int end, int worker) =>
            Blas.Combine(a, x + start, b, y + start, result + start, end - start);
    }
}
