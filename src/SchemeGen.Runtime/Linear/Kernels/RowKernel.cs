using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SchemeGen.Linear;

/// <summary>The product of one <see cref="RowGroup"/> with a vector. No kernel reads or writes beyond its rows.</summary>
internal readonly unsafe struct RowKernel<T>(int* offsets, T* values, int width)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>y[i] = sum of values[k] x[i + offsets[k]], for at least eight rows. The last vectors overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Stencil(T* x, T* y, int length)
    {
        nint lanes = Vector256<T>.Count, last = length - lanes, count = width, i = 0;
        var columns = offsets;
        var weights = values;
        for (; length - i > 3 * lanes; i += 4 * lanes)
        {
            var fourth = Math.Min(3 * lanes, last - i);
            Vector256<T> a = default, b = default, c = default, d = default;
            for (nint k = 0; k < count; k++)
            {
                var weight = Vector256.Create(weights[k]);
                var source = x + i + columns[k];
                a = Lanes.MultiplyAdd(weight, Vector256.Load(source), a);
                b = Lanes.MultiplyAdd(weight, Vector256.Load(source + lanes), b);
                c = Lanes.MultiplyAdd(weight, Vector256.Load(source + 2 * lanes), c);
                d = Lanes.MultiplyAdd(weight, Vector256.Load(source + fourth), d);
            }

            a.Store(y + i);
            b.Store(y + i + lanes);
            c.Store(y + i + 2 * lanes);
            d.Store(y + i + fourth);
        }

        if (i < length)
        {
            nint first = Math.Min(i, last), second = Math.Min(i + lanes, last);
            Vector256<T> a = default, b = default, c = default;
            for (nint k = 0; k < count; k++)
            {
                var weight = Vector256.Create(weights[k]);
                var source = x + columns[k];
                a = Lanes.MultiplyAdd(weight, Vector256.Load(source + first), a);
                b = Lanes.MultiplyAdd(weight, Vector256.Load(source + second), b);
                c = Lanes.MultiplyAdd(weight, Vector256.Load(source + last), c);
            }

            a.Store(y + first);
            b.Store(y + second);
            c.Store(y + last);
        }
    }

    /// <summary>A stencil with gaps between its rows or columns: it is applied everywhere, and the results picked.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Strided(T* x, nint columnStride, T* y, nint rowStride, int length)
    {
        var everywhere = stackalloc T[RowLayout.BlockRows];
        Stencil(x, everywhere, (length - 1) * (int)columnStride + 1);
        var source = everywhere;
        for (; length >= 4; length -= 4, source += 4 * columnStride, y += 4 * rowStride)
        {
            y[0] = source[0];
            y[rowStride] = source[columnStride];
            y[2 * rowStride] = source[2 * columnStride];
            y[3 * rowStride] = source[3 * columnStride];
        }

        for (; length > 0; length--, source += columnStride, y += rowStride)
        {
            *y = *source;
        }
    }

    /// <summary>y[i] = sum of values[8 k + i] x[i + offsets[k]], for eight rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Band(T* x, T* y)
    {
        for (nint i = 0; i < Lanes.Count; i += Vector256<T>.Count)
        {
            Vector256<T> sum = default;
            for (nint k = 0; k < width; k++)
            {
                sum = Lanes.MultiplyAdd(Vector256.Load(values + Lanes.Count * k + i), Vector256.Load(x + i + offsets[k]), sum);
            }

            sum.Store(y + i);
        }
    }

    /// <summary>Eight unrelated rows side by side, which hides the latency of each sum and most loop exits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scattered(T* x, T* y)
    {
        T a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
        var rows = offsets;
        var columns = (uint*)rows + Lanes.Count;
        for (T* entry = values, end = entry + Lanes.Count * width; entry < end; entry += Lanes.Count)
        {
            a += entry[0] * x[columns[0]];
            b += entry[1] * x[columns[1]];
            c += entry[2] * x[columns[2]];
            d += entry[3] * x[columns[3]];
            e += entry[4] * x[columns[4]];
            f += entry[5] * x[columns[5]];
            g += entry[6] * x[columns[6]];
            h += entry[7] * x[columns[7]];
            columns += Lanes.Count;
        }

        (y[rows[0]], y[rows[1]], y[rows[2]], y[rows[3]]) = (a, b, c, d);
        (y[rows[4]], y[rows[5]], y[rows[6]], y[rows[7]]) = (e, f, g, h);
    }
}
