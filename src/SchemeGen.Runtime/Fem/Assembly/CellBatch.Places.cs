using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <content>Where the quadrature points of the cells lie.</content>
internal sealed unsafe partial class CellBatch
{
    private Point[]? places;

    /// <summary>The quadrature points in space.</summary>
    [MethodImpl(Compile.Kernel)]
    public Point[] Locate()
    {
        var mesh = numbering.Mesh;
        places ??= new Point[Values.Length];
        for (var rest = runs; rest != 0;)
        {
            var (lane, length) = TakeRun(ref rest);
            LocateAlongLine(mesh, lane, length, places);
        }

        if (runs == 0 && mesh.IsAffine)
        {
            LocateInAffineCells(mesh, places);
        }

        for (var lane = 0; lane < Lanes && runs == 0 && !mesh.IsAffine; lane++)
        {
            var map = mesh.MapOf(CellIn(lane));
            for (var q = 0; q < points.Length; q++)
            {
                places[q * Lanes + lane] = map.At(points[q]);
            }
        }

        return places;
    }

    // The cells of a run are one cell moved along x, and their first corners are consecutive vertices.
    [MethodImpl(Compile.Kernel)]
    private void LocateAlongLine(Mesh mesh, int lane, int length, Point[] result)
    {
        var corners = mesh.CornersOf(CellIn(lane));
        var (reference, vertices) = (mesh.Reference, mesh.Vertices);
        Point origin = vertices[corners[0]], a = vertices[corners[1]] - origin;
        var b = reference.Dimension > 1 ? vertices[corners[2]] - origin : default;
        var c = reference.Dimension > 2 ? vertices[corners[reference.CornerAlong(2)]] - origin : default;
        fixed (Point* origins = vertices.AsSpan(corners[0], length), target = result)
        {
            for (var q = 0; q < points.Length; q++)
            {
                // Four points are three vectors.
                var (x, y, z) = points[q].X * a + points[q].Y * b + points[q].Z * c;
                Vector256<double> first = Vector256.Create(x, y, z, x), second = Vector256.Create(y, z, x, y);
                var third = Vector256.Create(z, x, y, z);
                Point* from = origins, to = target + q * Lanes + lane, end = origins + length;
                for (; from + 4 <= end && Vector256.IsHardwareAccelerated; from += 4, to += 4)
                {
                    (Vector256.Load((double*)from) + first).Store((double*)to);
                    (Vector256.Load((double*)from + 4) + second).Store((double*)to + 4);
                    (Vector256.Load((double*)from + 8) + third).Store((double*)to + 8);
                }

                for (; from < end; from++, to++)
                {
                    *to = *from + new Point(x, y, z);
                }
            }
        }
    }

    // What CellMap.At does there, with x and y side by side.
    [MethodImpl(Compile.Kernel)]
    private void LocateInAffineCells(Mesh mesh, Point[] result)
    {
        var (reference, each) = (mesh.Reference, mesh.Reference.Corners.Length);
        int second = reference.Dimension > 1 ? 2 : 0, third = reference.Dimension > 2 ? reference.CornerAlong(2) : 0;
        fixed (Point* vertices = mesh.Vertices, first = points, target = result)
        fixed (int* cells = mesh.Cells)
        {
            for (var lane = 0; lane < Lanes; lane++)
            {
                var corners = cells + (nint)CellIn(lane) * each;
                double* o = (double*)(vertices + corners[0]), p = (double*)(vertices + corners[1]);
                double* q = (double*)(vertices + corners[second]), r = (double*)(vertices + corners[third]);
                var origin = Vector128.Load(o);
                var (a, b, c) = (Vector128.Load(p) - origin, Vector128.Load(q) - origin, Vector128.Load(r) - origin);
                var place = (double*)(target + lane);
                for (double* x = (double*)first, end = x + 3 * points.Length; x < end; x += 3, place += 3 * Lanes)
                {
                    if (third == 0)
                    {
                        (origin + (x[0] * a + x[1] * b)).Store(place);
                        continue;
                    }

                    (origin + (x[0] * a + x[1] * b + x[2] * c)).Store(place);
                    place[2] = o[2] + (x[0] * (p[2] - o[2]) + x[1] * (q[2] - o[2]) + x[2] * (r[2] - o[2]));
                }
            }
        }
    }
}
