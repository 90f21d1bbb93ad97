namespace SchemeGen.Fem;

/// <summary>The classical rules on triangles and tetrahedra that treat all corners alike, up to degree 6.</summary>
internal static class SymmetricRules
{
    /// <summary>The smallest of these rules that is exact to a degree, or null.</summary>
    public static QuadratureRule? Find(int dimension, int degree) =>
        (dimension == 2 ? OnTriangle(degree) : OnTetrahedron(degree)) is { } orbits ? Expand(orbits, dimension) : null;

    // An orbit is a weight, as a share of the cell, and barycentric coordinates to be taken in every order.
    private static double[][]? OnTriangle(int degree) => degree switch
    {
        <= 1 => [[1, 1.0 / 3, 1.0 / 3, 1.0 / 3]],
        2 => [Median2(1.0 / 3, 1.0 / 6)],
        <= 4 =>
        [
            Median2(0.22338158967801146570, 0.44594849091596488632),
            Median2(0.10995174365532186764, 0.09157621350977074346),
        ],

        // Radon's seven points.
        5 =>
        [
            [9.0 / 40, 1.0 / 3, 1.0 / 3, 1.0 / 3],
            Median2((155 - Math.Sqrt(15)) / 1200, (6 - Math.Sqrt(15)) / 21),
            Median2((155 + Math.Sqrt(15)) / 1200, (6 + Math.Sqrt(15)) / 21),
        ],
        6 =>
        [
            Median2(0.11678627572637936603, 0.24928674517091042129),
            Median2(0.05084490637020681692, 0.06308901449150222834),
            [0.08285107561837357519, 0.05314504984481694735, 0.31035245103378440542, 0.63650249912139864723],
        ],
        _ => null,
    };

    private static double[][]? OnTetrahedron(int degree) => degree switch
    {
        <= 1 => [[1, 0.25, 0.25, 0.25, 0.25]],
        2 => [Median3(0.25, (5 - Math.Sqrt(5)) / 20)],

        // Fourteen points. The smaller rules of degrees 3 and 4 have a negative weight.
        <= 5 =>
        [
            Median3(0.11268792571801585080, 0.31088591926330060980),
            Median3(0.07349304311636194954, 0.09273525031089122640),
            TwoAlike(0.04254602077708146644, 0.04550370412564964949, 0.45449629587435035051, 0.45449629587435035051),
        ],
        6 =>
        [
            Median3(0.03992275025816749210, 0.21460287125915202929),
            Median3(0.01007721105532064295, 0.04067395853461135312),
            Median3(0.05535718154365472210, 0.32233789014227551034),
            TwoAlike(27.0 / 560, 0.06366100187501752530, 0.26967233145831580803, 0.60300566479164914137),
        ],
        _ => null,
    };

    private static double[] Median2(double weight, double a) => [weight, a, a, 1 - 2 * a];

    private static double[] Median3(double weight, double a) => [weight, a, a, a, 1 - 3 * a];

    private static double[] TwoAlike(double weight, double a, double b, double c) => [weight, a, a, b, c];

    private static QuadratureRule Expand(double[][] orbits, int dimension)
    {
        var (points, weights) = (new List<Point>(), new List<double>());
        foreach (var orbit in orbits)
        {
            foreach (var pick in Index3.Cube(dimension + 1, dimension))
            {
                var distinct = pick.X != pick.Y && (dimension == 2 || (pick.Z != pick.X && pick.Z != pick.Y));
                var point = new Point(orbit[1 + pick.X], orbit[1 + pick.Y], dimension == 2 ? 0 : orbit[1 + pick.Z]);
                if (distinct && !points.Contains(point))
                {
                    points.Add(point);
                    weights.Add(orbit[0] / (dimension == 2 ? 2 : 6));
                }
            }
        }

        return new([.. points], [.. weights]);
    }
}
