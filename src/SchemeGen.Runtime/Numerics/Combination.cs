using System.Numerics;
using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>A sum of multiples of vectors that is gathered term by term and then evaluated in one pass.</summary>
internal sealed class Combination
{
    private double[] coefficients = new double[8];
    private double[][] vectors = new double[8][];

    /// <summary>The number of terms.</summary>
    public int Count { get; private set; }

    /// <summary>Forgets all terms.</summary>
    public void Clear() => Count = 0;

    /// <summary>Adds a term. The vector is read when the sum is evaluated.</summary>
    public void Add(double coefficient, double[] vector)
    {
        if (Count == vectors.Length)
        {
            Array.Resize(ref coefficients, 2 * Count);
            Array.Resize(ref vectors, 2 * Count);
        }

        (coefficients[Count], vectors[Count]) = (coefficient, vector);
        Count++;
    }

    /// <summary>One entry of the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int index)
    {
        var sum = 0.0;
        for (var k = 0; k < Count; k++)
        {
            sum += coefficients[k] * vectors[k][index];
        }

        return sum;
    }

    /// <summary>Writes a range of the entries to the same range of a vector, which may be a term.</summary>
    public void Evaluate(Team team, int first, int count, double[] target)
    {
        if (count > Vectors.Grain)
        {
            team.For(count, Vectors.Grain, new Job(this, first, target));
        }
        else
        {
            Evaluate(first, target.AsSpan(first, count));
        }
    }

    /// <summary>Writes the whole sum to a vector, which may be a term.</summary>
    public void Evaluate(Team team, double[] target) => Evaluate(team, 0, target.Length, target);

    /// <summary>
    /// Writes the entries from <paramref name="first"/> on. The target may be the same part of a term.
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    public void Evaluate(int first, Span<double> target)
    {
        var (width, count, i) = (Vector<double>.Count, Count, 0);
        var (factors, terms) = (coefficients, vectors);
        for (; i <= target.Length - 4 * width; i += 4 * width)
        {
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            for (var k = 0; k < count; k++)
            {
                var factor = new Vector<double>(factors[k]);
                ref var x = ref terms[k].AsSpan(first + i, 4 * width)[0];
                s0 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x), s0);
                s1 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, (nuint)width), s1);
                s2 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, (nuint)(2 * width)), s2);
                s3 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, (nuint)(3 * width)), s3);
            }

            ref var y = ref target[i];
            s0.StoreUnsafe(ref y);
            s1.StoreUnsafe(ref y, (nuint)width);
            s2.StoreUnsafe(ref y, (nuint)(2 * width));
            s3.StoreUnsafe(ref y, (nuint)(3 * width));
        }

        for (; i < target.Length; i++)
        {
            target[i] = At(first + i);
        }
    }

    private readonly struct Job(Combination sum, int first, double[] target) : IRangeJob
    {
        public void Run(int start, int end, int worker) =>
            sum.Evaluate(first + start, target.AsSpan(first + start, end - start));
    }
}
