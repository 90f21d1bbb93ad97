using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

public sealed partial class Field
{
    // Enough for the leading terms of the square of an error, which have degree 2 (r + 1).
    private int ErrorDegree => 2 * Space.Degree + 4;

    /// <summary>
    /// The integral over the domain. For the solution of a problem with a <see cref="Geometry"/>, this and the norms
    /// are taken over the whole body.
    /// </summary>
    public double Integral() =>
        Integrate(MassMatrix.ExactDegree(Space), batch => batch.Interpolate(values, batch.Values));

    /// <summary>The L2 norm, integrated exactly.</summary>
    public double L2Norm() => Math.Sqrt(SquareError(null, MassMatrix.ExactDegree(Space)));

    /// <summary>The L2 norm of the gradient.</summary>
    public double H1Seminorm() => Math.Sqrt(SquareGradientError(_ => default, MassMatrix.ExactDegree(Space)));

    /// <summary>
    /// The H1 norm: the root of the sum of the squares of <see cref="L2Norm"/> and <see cref="H1Seminorm"/>.
    /// </summary>
    public double H1Norm() => double.Hypot(L2Norm(), H1Seminorm());

    /// <summary>
    /// The largest absolute value at the nodes and at those of twice the degree. It is exact for degree 1.
    /// </summary>
    public double MaxNorm() => MaxError(_ => 0);

    /// <summary>The L2 norm of the difference from a function.</summary>
    /// <param name="exact">The function. Several threads may call it at once.</param>
    /// <param name="quadratureDegree">
    /// The degree of the rule, from 1 to 40; by default 2r + 4 for elements of degree r.
    /// </param>
    public double L2Error(Func<Point, double> exact, int? quadratureDegree = null) =>
        Math.Sqrt(SquareError(UserFunction.Of(exact), DegreeOrDefault(quadratureDegree)));

    /// <summary>The H1 norm of the difference from a function.</summary>
    /// <param name="exact">The function. Several threads may call it at once.</param>
    /// <param name="gradient">Its gradient.</param>
    /// <param name="quadratureDegree">
    /// The degree of the rule, from 1 to 40; by default 2r + 4 for elements of degree r.
    /// </param>
    public double H1Error(Func<Point, double> exact, Func<Point, Point> gradient, int? quadratureDegree = null)
    {
        ArgumentNullException.ThrowIfNull(gradient);
        var degree = DegreeOrDefault(quadratureDegree);
        return Math.Sqrt(SquareError(UserFunction.Of(exact), degree) + SquareGradientError(gradient, degree));
    }

    /// <summary>The largest difference from a function, at the nodes and at those of twice the degree.</summary>
    /// <param name="exact">The function. Several threads may call it at once.</param>
    public double MaxError(Func<Point, double> exact)
    {
        var function = UserFunction.Of(exact);
        var between = Element.Of(Space.Mesh.Reference, 2 * Space.Degree);
        return Math.Max(LargestError(function, Space.Element), LargestError(function, between));
    }

    /// <summary>
    /// The L2 norm of the difference from another field. It is exact if one mesh is a refinement of the other.
    /// </summary>
    /// <param name="other">A field of any degree, on any mesh of the same domain.</param>
    public double L2Error(Field other) => Compare(other, d => d.L2Norm(), (a, b, degree) => a.L2Error(b.At, degree));

    /// <summary>The H1 norm of the difference from another field.</summary>
    /// <param name="other">A field of any degree, on any mesh of the same domain.</param>
    public double H1Error(Field other) =>
        Compare(other, d => d.H1Norm(), (a, b, degree) => a.H1Error(b.At, b.GradientAt, degree));

    /// <summary>The largest difference from another field, sampled as the finer of the two is for its norm.</summary>
    /// <param name="other">A field of any degree, on any mesh of the same domain.</param>
    public double MaxError(Field other) => Compare(other, d => d.MaxNorm(), (a, b, _) => a.MaxError(b.At));

    private double Compare(Field other, Func<Field, double> norm, Func<Field, Field, int, double> errorOnFirst)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (Space.Matches(other.Space))
        {
            return norm(Plus(-1, other));
        }

        var (mine, theirs) = (Space.Mesh, other.Space.Mesh);
        if (mine.Dimension != theirs.Dimension || Math.Abs(mine.Measure - theirs.Measure) > 1e-8 * mine.Measure)
        {
            throw new ArgumentException(
                Invariant($"The fields are on different domains: of dimension {mine.Dimension} and measure ")
                + Invariant($"{mine.Measure}, and of dimension {theirs.Dimension} and measure {theirs.Measure}."),
                nameof(other));
        }

        var degree = Math.Max(MassMatrix.ExactDegree(Space), MassMatrix.ExactDegree(other.Space));
        degree *= mine.Shape == theirs.Shape ? 1 : mine.Dimension;
        var finer = mine.CellCount == theirs.CellCount
            ? Space.Degree >= other.Space.Degree
            : mine.CellCount > theirs.CellCount;
        var (first, second) = finer ? (this, other) : (other, this);
        var body = first.Space.Geometry == Geometry.Cartesian ? first.Space.On(second.Space.Geometry) : first.Space;
        return errorOnFirst(Owning(body, first.values), second, Math.Min(degree, QuadratureRule.HighestDegree));
    }

    private int DegreeOrDefault(int? quadratureDegree) =>
        Require.Within(quadratureDegree ?? ErrorDegree, 1, QuadratureRule.HighestDegree, nameof(quadratureDegree));

    private double Integrate(int degree, Action<CellBatch> integrand) =>
        new CellIntegrator(Space, QuadratureRule.On(Space.Mesh.Reference, degree), Team.All).Integrate(integrand);

    private double SquareError(UserFunction? exact, int degree) =>
        Integrate(degree, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (batch) =>
        {
            var samples = batch.Values;
            var points = exact is null ? [] : batch.Locate();
            batch.Interpolate(values, samples);
            for (var i = 0; i < samples.Length; i++)
            {
                var error = samples[i] - (exact is null ? 0 : exact.At(points[i]));
                samples[i] = error * error;
            }
        });

    private double SquareGradientError(Func<Point, Point> gradient, int degree)
    {
        var points = QuadratureRule.On(Space.Mesh.Reference, degree).Points;
        var basisGradients = Space.Element.TabulateGradients(points);
        return Integrate(degree, batch =>
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                var map = Space.Mesh.MapOf(batch.CellIn(lane));
                for (var q = 0; q < points.Length; q++)
                {
                    var p = map.At(points[q]);
                    var exact = gradient(p) is var value && value.IsFinite ? value : throw new ArgumentException(
                        $"The function '{nameof(gradient)}' must be finite, but it is {value} at {p}.");
                    var error = GradientIn(batch.CellIn(lane), map.JacobianAt(points[q]), basisGradients[q]) - exact;
                    batch.Values[q * Table.Lanes + lane] = error.Dot(error);
                }
            }
        });
    }

    private double LargestError(UserFunction exact, Element samples)
    {
        var integrator = new CellIntegrator(Space, new(samples.Nodes, new double[samples.Count]), Team.All);
        return integrator.ForEachBatch(batch =>
        {
            batch.Interpolate(values, batch.Values);
            var largest = 0.0;
            for (var lane = 0; lane < batch.Count; lane++)
            {
                for (var q = 0; q < samples.Count; q++)
                {
                    var p = Space.Mesh.Place(samples, q, batch.CellIn(lane));
                    largest = Math.Max(largest, Math.Abs(batch.Values[q * Table.Lanes + lane] - exact.At(p)));
                }
            }

            return largest;
        }).Max();
    }
}
