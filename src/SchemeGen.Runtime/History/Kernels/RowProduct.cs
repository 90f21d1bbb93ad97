using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The product target_i = keep_i target_i + sum_k a_ik source_k on the rows of a tile. Four target rows by three
/// vector registers are accumulated at once, so twelve multiply-adds cost seven loads.
/// </summary>
internal sealed unsafe class RowProduct
{
    /// <summary>The target rows are taken in groups of this many.</summary>
    public const int Group = 4;

    // For each group: its four factors keep_i, then four coefficients for each source.
    private readonly double[] packed;
    private readonly int sources;

    /// <summary>A product whose coefficients are all zero. The targets are rounded up to whole groups.</summary>
    public RowProduct(int targets, int sources)
    {
        this.sources = sources;
        Targets = (targets + Group - 1) / Group * Group;
        packed = new double[Targets * (sources + 1)];
    }

    /// <summary>The columns in three registers. The width of a tile is a multiple of it.</summary>
    public static int Strip => Vector512.IsHardwareAccelerated ? 24 : 3 * Vector<double>.Count;

    /// <summary>The number of rows that the product writes.</summary>
    public int Targets { get; }

    /// <summary>The multiply-adds for each column.</summary>
    public int Work => packed.Length;

    // Bytes fetched for each twelve multiply-adds: a little more than a history reads.
    private static int FetchStride => 10 * Strip / 3;

    /// <summary>The coefficient a_ik.</summary>
    public ref double this[int target, int source] =>
        ref packed[(target & -Group) * (sources + 1) + (source + 1) * Group + (target & (Group - 1))];

    /// <summary>The factor keep_i.</summary>
    public ref double Keep(int target) => ref this[target, -1];

    /// <summary>Sets the coefficients of one source in the first targets to a multiple of some numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetSource(int source, double factor, ReadOnlySpan<double> numbers)
    {
        for (int i = 0, at = (source + 1) * Group; i < numbers.Length; i++, at += i % Group == 0 ? sources * Group : 0)
        {
            packed[at + i] = factor * numbers[i];
        }
    }

    /// <summary>Sets what one target keeps, and its coefficients to a multiple of some numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetTarget(int target, double keep, double factor, ReadOnlySpan<double> numbers)
    {
        var row = packed.AsSpan((target & -Group) * (sources + 1) + (target & (Group - 1)));
        row[0] = keep;
        for (var k = 0; k < numbers.Length; k++)
        {
            row[(k + 1) * Group] = factor * numbers[k];
        }
    }

    /// <summary>Applies the product to one tile.</summary>
    /// <param name="tile">The tile's first row.</param>
    /// <param name="width">Its number of columns.</param>
    /// <param name="firstTarget">The first of the consecutive target rows. None of them is a source.</param>
    /// <param name="sourceOffsets">For each source, its row times the width.</param>
    /// <param name="ahead">Memory that is needed next: it is fetched while the arithmetic runs.</param>
    /// <returns>Where that fetching has got to.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte* Apply(double* tile, int width, int firstTarget, ReadOnlySpan<int> sourceOffsets, byte* ahead)
    {
        fixed (double* coefficients = packed)
        fixed (int* offsets = sourceOffsets[..sources])
        {
            for (var column = 0; column < width; column += Strip)
            {
                for (var row = 0; row < Targets; row += Group)
                {
                    var target = tile + (firstTarget + row) * width + column;
                    double* a = coefficients + row * (sources + 1), strip = tile + column;
                    if (Vector512.IsHardwareAccelerated)
                    {
                        Block<Vector512<double>>(a, strip, offsets, sources, target, width, ahead);
                    }
                    else
                    {
                        Block<Vector<double>>(a, strip, offsets, sources, target, width, ahead);
                    }

                    ahead += sources * FetchStride;
                }
            }
        }

        return ahead;
    }

    [MethodImpl(Compile.Kernel)]
    private static void Block<TVector>(
        double* a, double* strip, int* offsets, nint count, double* target, nint width, byte* ahead)
        where TVector : unmanaged
    {
        TVector* r0 = (TVector*)target, r1 = (TVector*)(target + width);
        TVector* r2 = (TVector*)(target + 2 * width), r3 = (TVector*)(target + 3 * width);
        TVector s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        TVector s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        AddRow(a[0], r0, ref s00, ref s01, ref s02);
        AddRow(a[1], r1, ref s10, ref s11, ref s12);
        AddRow(a[2], r2, ref s20, ref s21, ref s22);
        AddRow(a[3], r3, ref s30, ref s31, ref s32);
        for (var end = offsets + count; offsets < end; offsets++)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(ahead);
            }

            if (Sse.IsSupported && FetchStride > 64)
            {
                Sse.Prefetch1(ahead + FetchStride / 2);
            }

            ahead += FetchStride;
            a += Group;
            var source = (TVector*)(strip + *offsets);
            AddRow(a[0], source, ref s00, ref s01, ref s02);
            AddRow(a[1], source, ref s10, ref s11, ref s12);
            AddRow(a[2], source, ref s20, ref s21, ref s22);
            AddRow(a[3], source, ref s30, ref s31, ref s32);
        }

        (r0[0], r0[1], r0[2]) = (s00, s01, s02);
        (r1[0], r1[1], r1[2]) = (s10, s11, s12);
        (r2[0], r2[1], r2[2]) = (s20, s21, s22);
        (r3[0], r3[1], r3[2]) = (s30, s31, s32);
    }

    /// <summary>Adds a multiple of three vectors of a row to three sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRow<TVector>(double factor, TVector* row, ref TVector s0, ref TVector s1, ref TVector s2)
        where TVector : unmanaged
    {
        var weight = Simd.Spread<TVector, double>(factor);
        s0 = Simd.MultiplyAdd(weight, row[0], s0);
        s1 = Simd.MultiplyAdd(weight, row[1], s1);
        s2 = Simd.MultiplyAdd(weight, row[2], s2);
    }
}
