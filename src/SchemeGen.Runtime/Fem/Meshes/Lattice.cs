using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// The description of a built-in mesh: equal boxes, all cut into cells in the same way. Boxes and vertices are numbered
/// with x running fastest. A block holds only some of the boxes.
/// </summary>
/// <param name="Reference">The shape of the cells.</param>
/// <param name="Pieces">The corners of the cells of one box.</param>
/// <param name="Lower">The lower corner of the whole domain.</param>
/// <param name="Upper">Its upper corner.</param>
/// <param name="Whole">The boxes along each axis of the whole domain; 1 beyond its dimension.</param>
internal sealed record Lattice(ReferenceCell Reference, Index3[][] Pieces, Point Lower, Point Upper, Index3 Whole)
{
    /// <summary>The first box that is held.</summary>
    public Index3 First { get; private init; }

    /// <summary>The boxes that are held along each axis.</summary>
    public Index3 Counts { get; private init; } = Whole;

    public int Dimension => Reference.Dimension;

    public int CellCount => Counts.X * Counts.Y * Counts.Z * Pieces.Length;

    public double Measure => Extent(0) * Extent(1) * Extent(2);

    public string[] SideNames => Dimension switch
    {
        1 => ["left", "right"],
        2 => ["left", "right", "bottom", "top"],
        _ => ["left", "right", "front", "back", "bottom", "top"],
    };

    /// <summary>The points along an axis when each box is cut into <paramref name="scale"/> parts along it.</summary>
    public int PointsAlong(int axis, int scale) => axis < Dimension ? scale * Counts[axis] + 1 : 1;

    public long PointCount(int scale) => (long)PointsAlong(0, scale) * PointsAlong(1, scale) * PointsAlong(2, scale);

    /// <summary>Some of the boxes, counted from the first that is held. The cut faces are no boundary.</summary>
    public Lattice Block(Index3 first, Index3 counts) => this with { First = First + first, Counts = counts };

    /// <summary>A lattice of boxes of the same size, at the origin, with at most so many along each axis.</summary>
    public Lattice Corner(int most)
    {
        Index3 counts = new(Math.Min(Counts.X, most), Math.Min(Counts.Y, most), Math.Min(Counts.Z, most));
        var size = Upper - Lower;
        Point upper = new(size.X / Whole.X * counts.X, size.Y / Whole.Y * counts.Y, size.Z / Whole.Z * counts.Z);
        return new(Reference, Pieces, default, upper, counts);
    }

    /// <summary>
    /// The number of a point of the lattice magnified by a scale. Lines along x follow each other. Within a line, the
    /// points are sorted by x modulo the scale, so that consecutive points have like neighbours. Class 0 has one point
    /// more than there are boxes, and each other class has one for each box.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NodeAt(Index3 p, int scale)
    {
        var (box, kind) = Math.DivRem(p.X, scale);
        var line = p.Y + PointsAlong(1, scale) * p.Z;
        return line * PointsAlong(0, scale) + (kind == 0 ? 0 : kind * Counts.X + 1) + box;
    }

    /// <summary>The inverse of <see cref="NodeAt"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Index3 PlaceOf(int node, int scale)
    {
        var p = Index3.InBlock(node, PointsAlong(0, scale), PointsAlong(1, scale));
        var (kind, box) = p.X <= Counts.X ? (0, p.X) : Math.DivRem(p.X - 1, Counts.X);
        return p with { X = box * scale + kind };
    }

    public Lattice Doubled() =>
        this with { Whole = Scale(Whole, 2, 1), First = Scale(First, 2, 1), Counts = Scale(Counts, 2, 1) };

    /// <summary>The lattice that this one is the double of, if that has at least two boxes along each axis.</summary>
    public Lattice? Halved()
    {
        for (var axis = 0; axis < Dimension; axis++)
        {
            if (Counts[axis] < 4 || (Whole[axis] | First[axis] | Counts[axis]) % 2 != 0)
            {
                return null;
            }
        }

        return this with { Whole = Scale(Whole, 1, 2), First = Scale(First, 1, 2), Counts = Scale(Counts, 1, 2) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[] Vertices()
    {
        double[] xs = Coordinates(0), ys = Coordinates(1), zs = Coordinates(2);
        var vertices = new Point[xs.Length * ys.Length * zs.Length];
        var next = 0;
        foreach (var z in zs)
        {
            foreach (var y in ys)
            {
                foreach (var x in xs)
                {
                    vertices[next++] = new(x, y, z);
                }
            }
        }

        return vertices;
    }

    /// <summary>The number of each cell's <paramref name="points"/>, in the lattice magnified by a scale.</summary>
    /// <param name="points">Whole points of the magnified reference cell.</param>
    /// <param name="scale">The magnification.</param>
    /// <param name="byClass">Whether to number as <see cref="NodeAt"/> does, or each line from left to right.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Number(Index3[] points, int scale, bool byClass)
    {
        var (width, height) = (PointsAlong(0, scale), PointsAlong(1, scale));
        var offsets = OffsetsInBox(points, scale, byClass);
        var numbers = GC.AllocateUninitializedArray<int>(CellCount * points.Length);
        var (next, boxes, stride) = (0, Counts, byClass ? 1 : scale);
        for (var line = 0; line < boxes.Y * boxes.Z; line++)
        {
            var start = scale * width * (line % boxes.Y + height * (line / boxes.Y));
            for (var x = 0; x < boxes.X; x++)
            {
                foreach (var offset in offsets)
                {
                    numbers[next++] = start + stride * x + offset;
                }
            }
        }

        return numbers;
    }

    public MeshFacets Facets()
    {
        var (names, named, all) = (SideNames, new Dictionary<string, Facet[]>(), new List<Facet>());
        for (var side = 0; side < names.Length; side++)
        {
            all.AddRange(named[names[side]] = FacetsOn(side / 2, side % 2));
        }

        return new([.. all], named);
    }

    /// <summary>The first cell of the box that is nearest to a point.</summary>
    public int FirstCellNear(Point p)
    {
        var box = 0;
        for (var axis = Dimension - 1; axis >= 0; axis--)
        {
            var position = (p[axis] - Lower[axis]) / (Upper[axis] - Lower[axis]) * Whole[axis] - First[axis];
            box = box * Counts[axis] + (int)Math.Clamp(position, 0, Counts[axis] - 1);
        }

        return box * Pieces.Length;
    }

    private int[] OffsetsInBox(Index3[] points, int scale, bool byClass)
    {
        var offsets = new int[Pieces.Length * points.Length];
        for (var i = 0; i < offsets.Length; i++)
        {
            var p = InBox(Pieces[i / points.Length], points[i % points.Length], scale);
            offsets[i] = byClass ? NodeAt(p, scale) : NodeAt(p with { X = 0 }, scale) + p.X;
        }

        return offsets;
    }

    private Index3 InBox(Index3[] piece, Index3 point, int scale)
    {
        if (!Reference.IsSimplex)
        {
            return point;
        }

        var image = default(Index3);
        for (var corner = 0; corner < piece.Length; corner++)
        {
            image += Reference.CornerWeight(corner, point, scale) * piece[corner];
        }

        return image;
    }

    private Facet[] FacetsOn(int axis, int end)
    {
        if (First[axis] + end * Counts[axis] != end * Whole[axis])
        {
            return [];
        }

        Index3 strides = new(1, Counts.X, Counts.X * Counts.Y);
        var (u, v, first) = ((axis + 1) % 3, (axis + 2) % 3, end * (Counts[axis] - 1) * strides[axis]);
        var facets = new List<Facet>();
        for (var i = 0; i < Pieces.Length * Reference.Facets.Length; i++)
        {
            var (piece, side) = Math.DivRem(i, Reference.Facets.Length);
            var touches = Array.TrueForAll(Reference.Facets[side], corner => Pieces[piece][corner][axis] == end);
            for (var j = 0; touches && j < Counts[u] * Counts[v]; j++)
            {
                var box = first + j % Counts[u] * strides[u] + j / Counts[u] * strides[v];
                facets.Add(new(box * Pieces.Length + piece, side));
            }
        }

        return [.. facets];
    }

    private double[] Coordinates(int axis)
    {
        var coordinates = new double[PointsAlong(axis, 1)];
        for (var i = 0; i < coordinates.Length; i++)
        {
            var index = First[axis] + i;
            coordinates[i] = index == Whole[axis]
                ? Upper[axis]
                : Lower[axis] + (Upper - Lower)[axis] * index / Whole[axis];
        }

        return coordinates;
    }

    private double Extent(int axis) =>
        axis < Dimension ? (Upper - Lower)[axis] * ((double)Counts[axis] / Whole[axis]) : 1;

    private Index3 Scale(Index3 n, int times, int over) =>
        new(n.X * times / over, Dimension > 1 ? n.Y * times / over : n.Y, Dimension > 2 ? n.Z * times / over : n.Z);
}
