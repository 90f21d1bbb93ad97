using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SchemeGen.Linear;

/// <summary>
/// The product of one <see cref="RowGroup"/> with a vector. No kernel reads or writes beyond its rows.
/// </summary>
internal readonly unsafe struct RowKernel<T>(int* offsets, T* values, int width)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>y[i] = sum of values[k] x[i + offsets[k]], for at least eight rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stencil(T* x, T* y, int length)
    {
        if (Vector512.IsHardwareAccelerated && length >= Vector512<T>.Count)
        {
            Stencil<Vector512<T>, Width512<T>>(x, y, length);
        }
        else
        {
            Stencil<Vector256<T>, Width256<T>>(x, y, length);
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
        if (typeof(T) == typeof(float) && Vector256.IsHardwareAccelerated && rowStride * columnStride == 2)
        {
            // Two floats make a long, whose low half is the even one.
            var odd = Vector256.Create(0xFFFF_FFFF_0000_0000);
            for (; rowStride == 1 && i + Lanes.Count < length; i += Lanes.Count)
            {
                var pairs = (ulong*)source + i;
                Vector256.Narrow(Vector256.Load(pairs), Vector256.Load(pairs + 4)).Store((uint*)y + i);
            }

            for (; rowStride == 2 && i + 4 < length; i += 4)
            {
                var even = Vector256.WidenLower(Vector128.Load((uint*)source + i).ToVector256Unsafe());
                (even | (Vector256.Load((ulong*)y + i) & odd)).Store((ulong*)y + i);
            }
        }

        for (; i < length; i++)
        {
            y[i * rowStride] = source[i * columnStride];
        }
    }

    /// <summary>y[i] = sum of values[8 k + i] x[i + offsets[k]], for eight rows.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Band(T* x, T* y)
    {
        for (nint i = 0; i < Lanes.Count; i += Vector256<T>.Count)
        {
            Vector256<T> sum = default;
            for (nint k = 0; k < width; k++)
            {
                sum = Lanes.MultiplyAdd(
                    Vector256.Load(values + Lanes.Count * k + i), Vector256.Load(x + i + offsets[k]), sum);
            }

            sum.Store(y + i);
        }
    }

    /// <summary>Unrelated rows, eight side by side, which hides the latency of each sum and most loop exits.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Scattered(T* x, T* y, int length)
    {
        var (entries, slice) = (Lanes.Count * (nint)width, 0);
        var columns = (uint*)offsets;
        for (var entry = values; slice < length; slice += Lanes.Count)
        {
            var rows = columns;
            columns += Lanes.Count;
            Vector256<T> low = default, high = default;
            for (var end = entry + entries; entry < end; entry += Lanes.Count, columns += Lanes.Count)
            {
                low = Lanes.MultiplyAdd(Lanes.Gather(x, columns), Vector256.Load(entry), low);
                if (typeof(T) == typeof(double))
                {
                    high = Lanes.MultiplyAdd(Lanes.Gather(x, columns + 4), Vector256.Load(entry + 4), high);
                }
            }

            Lanes.Scatter(low.GetLower(), y, rows);
            Lanes.Scatter(low.GetUpper(), y, rows + Vector128<T>.Count);
            if (typeof(T) == typeof(double))
            {
                Lanes.Scatter(high.GetLower(), y, rows + 4);
                Lanes.Scatter(high.GetUpper(), y, rows + 6);
            }
        }
    }

    // Several vectors share each weight. Those at the end overlap, so that there is no remainder.
    [MethodImpl(Compile.Kernel)]
    private void Stencil<TVector, TWidth>(T* x, T* y, nint length)
        where TVector : unmanaged
        where TWidth : struct, IVectorWidth<TVector, T>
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
                var weight = TWidth.Spread(weights[k]);
                var source = x + i + columns[k];
                a = TWidth.Accumulate(weight, source, a);
                b = TWidth.Accumulate(weight, source + lanes, b);
                c = TWidth.Accumulate(weight, source + third, c);
                d = TWidth.Accumulate(weight, source + fourth, d);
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
                var weight = TWidth.Spread(weights[k]);
                a = TWidth.Accumulate(weight, x + first + columns[k], a);
                b = TWidth.Accumulate(weight, x + last + columns[k], b);
            }

            *(TVector*)(y + first) = a;
            *(TVector*)(y + last) = b;
        }
    }
}
