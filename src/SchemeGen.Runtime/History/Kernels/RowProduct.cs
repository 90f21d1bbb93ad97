using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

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

    /// <summary>The number of rows that the product writes.</summary>
    public int Targets { get; }

    /// <summary>The multiply-adds for each column.</summary>
    public int Work => packed.Length;

    /// <summary>The coefficient a_ik.</summary>
    public ref double this[int target, int source] =>
        ref packed[(target / Group * (sources + 1) + source + 1) * Group + target % Group];

    /// <summary>The factor keep_i.</summary>
    public ref double Keep(int target) => ref this[target, -1];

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
            for (var column = 0; column < width; column += 3 * Vector<double>.Count)
            {
                for (var row = 0; row < Targets; row += Group)
                {
                    var target = tile + (firstTarget + row) * width + column;
                    Block(coefficients + row * (sources + 1), tile + column, offsets, sources, target, width, ahead);
                    ahead += sources * FetchStride;
                }
            }
        }

        return ahead;
    }

    // Bytes fetched for each twelve multiply-adds: a little more than a history reads.
    private static int FetchStride => 10 * Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Block(
        double* a, double* strip, int* offsets, nint count, double* target, nint width, byte* ahead)
    {
        var r0 = (Vector<double>*)target;
        var r1 = (Vector<double>*)(target + width);
        var r2 = (Vector<double>*)(target + 2 * width);
        var r3 = (Vector<double>*)(target + 3 * width);
        Vector<double> s00 = a[0] * r0[0], s01 = a[0] * r0[1], s02 = a[0] * r0[2];
        Vector<double> s10 = a[1] * r1[0], s11 = a[1] * r1[1], s12 = a[1] * r1[2];
        Vector<double> s20 = a[2] * r2[0], s21 = a[2] * r2[1], s22 = a[2] * r2[2];
        Vector<double> s30 = a[3] * r3[0], s31 = a[3] * r3[1], s32 = a[3] * r3[2];
        for (var end = offsets + count; offsets < end; offsets++)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(ahead);
                ahead += FetchStride;
            }

            a += Group;
            var source = (Vector<double>*)(strip + *offsets);
            Vector<double> x0 = source[0], x1 = source[1], x2 = source[2];
            var c = new Vector<double>(a[0]);
            s00 = Vector.MultiplyAddEstimate(c, x0, s00);
            s01 = Vector.MultiplyAddEstimate(c, x1, s01);
            s02 = Vector.MultiplyAddEstimate(c, x2, s02);
            c = new Vector<double>(a[1]);
            s10 = Vector.MultiplyAddEstimate(c, x0, s10);
            s11 = Vector.MultiplyAddEstimate(c, x1, s11);
            s12 = Vector.MultiplyAddEstimate(c, x2, s12);
            c = new Vector<double>(a[2]);
            s20 = Vector.MultiplyAddEstimate(c, x0, s20);
            s21 = Vector.MultiplyAddEstimate(c, x1, s21);
            s22 = Vector.MultiplyAddEstimate(c, x2, s22);
            c = new Vector<double>(a[3]);
            s30 = Vector.MultiplyAddEstimate(c, x0, s30);
            s31 = Vector.MultiplyAddEstimate(c, x1, s31);
            s32 = Vector.MultiplyAddEstimate(c, x2, s32);
        }

        (r0[0], r0[1], r0[2]) = (s00, s01, s02);
        (r1[0], r1[1], r1[2]) = (s10, s11, s12);
        (r2[0], r2[1], r2[2]) = (s20, s21, s22);
        (r3[0], r3[1], r3[2]) = (s30, s31, s32);
    }
}
