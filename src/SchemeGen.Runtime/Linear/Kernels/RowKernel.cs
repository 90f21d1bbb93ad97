using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// The product of one <see cref="RowGroup"/> with a vector. No kernel reads or writes beyond its rows.
/// </summary>
internal readonly unsafe struct RowKernel<T>(int* offsets, T* values, int width)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>y[i] = sum of values[k] x[i + offsets[k]], for at least a slice of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stencil(T* x, T* y, int length)
    {
        if (Vector512.IsHardwareAccelerated && length >= Vector512<T>.Count)
        {
            Stencil<Vector512<T>>(x, y, length);
        }
        else
        {
            Stencil<Vector<T>>(x, y, length);
        }
    }

    /// <summary>
    /// A stencil with gaps between its rows or columns: it is applied everywhere, and the results picked.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.Kernel)]
    public void Strided(T* x, nint columnStride, T* y, nint rowStride, int length)
    {
        var source = stackalloc T[RowLayout.BlockRows];
        Stencil(x, source, (length - 1) * (int)columnStride + 1);
        nint i = 0;
        if (typeof(T) == typeof(float) && Vector.IsHardwareAccelerated && rowStride * columnStride == 2)
        {
            // Two floats make a long, whose low half is the even one.
            var odd = new Vector<ulong>(0xFFFF_FFFF_0000_0000);
            for (; rowStride == 1 && i + Vector<uint>.Count < length; i += Vector<uint>.Count)
            {
                var pairs = (Vector<ulong>*)(source + 2 * i);
                Vector.Narrow(pairs[0], pairs[1]).Store((uint*)y + i);
            }

            for (; rowStride == 2 && i + Vector<ulong>.Count < length; i += Vector<ulong>.Count)
            {
                var even = Vector.WidenLower(Vector.Load((uint*)source + i));
                (even | (Vector.Load((ulong*)y + i) & odd)).Store((ulong*)y + i);
            }
        }

        for (; i < length; i++)
        {
            y[i * rowStride] = source[i * columnStride];
        }
    }

    /// <summary>y[i] = sum of values[Lanes k + i] x[i + offsets[k]], for one slice.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Band(T* x, T* y)
    {
        for (nint i = 0, lanes = RowLayout.Lanes; i < lanes; i += Vector<T>.Count)
        {
            Vector<T> sum = default;
            for (nint k = 0; k < width; k++)
            {
                sum = Simd.MultiplyAdd(Vector.Load(values + lanes * k + i), Vector.Load(x + i + offsets[k]), sum);
            }

            sum.Store(y + i);
        }
    }

    /// <summary>Unrelated rows side by side, which hides the latency of each sum and most loop exits.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Scattered(T* x, T* y, int length)
    {
        // A pass takes one vector of floats, or two of doubles: a whole slice, unless vectors have 128 bits.
        nint lanes = RowLayout.Lanes, entries = lanes * width, lane = 0;
        do
        {
            var columns = (uint*)offsets + lane;
            var entry = values + lane;
            for (nint slice = 0; slice < length; slice += lanes)
            {
                var rows = columns;
                columns += lanes;
                Vector<T> low = default, high = default;
                for (var end = entry + entries; entry < end; entry += lanes, columns += lanes)
                {
                    low = Simd.MultiplyAdd(Simd.Gather(x, columns), Vector.Load(entry), low);
                    if (typeof(T) == typeof(double))
                    {
                        var next = Simd.Gather(x, columns + Vector<T>.Count);
                        high = Simd.MultiplyAdd(next, Vector.Load(entry + Vector<T>.Count), high);
                    }
                }

                Simd.Scatter(low, y, rows);
                if (typeof(T) == typeof(double))
                {
                    Simd.Scatter(high, y, rows + Vector<T>.Count);
                }
            }
        }
        while ((lane += Vector<float>.Count) < lanes);
    }

    // Several vectors share each weight. Those at the end overlap, so that there is no remainder.
    [MethodImpl(Compile.Kernel)]
    private void Stencil<TVector>(T* x, T* y, nint length)
        where TVector : unmanaged
    {
        nint lanes = sizeof(TVector) / sizeof(T), last = length - lanes, count = width, i = 0;
        var columns = offsets;
        var weights = values;
        for (; length - i > 2 * lanes; i += 4 * lanes)
        {
            nint third = Math.Min(2 * lanes, last - i), fourth = Math.Min(3 * lanes, last - i);
            TVector a = default, b = default, c = default, d = default;
            for (nint k = 0; k < count; k++)
            {
                var weight = Simd.Spread<TVector, T>(weights[k]);
                var source = x + i + columns[k];
                a = Simd.MultiplyAdd(weight, *(TVector*)source, a);
                b = Simd.MultiplyAdd(weight, *(TVector*)(source + lanes), b);
                c = Simd.MultiplyAdd(weight, *(TVector*)(source + third), c);
                d = Simd.MultiplyAdd(weight, *(TVector*)(source + fourth), d);
            }

            *(TVector*)(y + i) = a;
            *(TVector*)(y + i + lanes) = b;
            *(TVector*)(y + i + third) = c;
            *(TVector*)(y + i + fourth) = d;
        }

        if (i < length)
        {
            var first = Math.Min(i, last);
            TVector a = default, b = default;
            for (nint k = 0; k < count; k++)
            {
                var weight = Simd.Spread<TVector, T>(weights[k]);
                a = Simd.MultiplyAdd(weight, *(TVector*)(x + first + columns[k]), a);
                b = Simd.MultiplyAdd(weight, *(TVector*)(x + last + columns[k]), b);
            }

            *(TVector*)(y + first) = a;
            *(TVector*)(y + last) = b;
        }
    }
}
