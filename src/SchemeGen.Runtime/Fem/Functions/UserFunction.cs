using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>A caller's function of space, or of space and time, with the name by which an error refers to it.</summary>
internal sealed class UserFunction
{
    private readonly string name;
    private readonly Func<Point, double>? steady;
    private readonly Func<Point, double, double>? unsteady;

    public UserFunction(string name, Func<Point, double> function) => (this.name, steady) = (name, function);

    public UserFunction(string name, Func<Point, double, double> function) => (this.name, unsteady) = (name, function);

    public bool DependsOnTime => unsteady is not null;

    /// <summary>Evaluates it at many points.</summary>
    public FunctionLoop Loop => field ??= new((Delegate?)steady ?? unsteady!);

    /// <summary>Wraps an argument of a public method, under the argument's name.</summary>
    public static UserFunction Of(
        Func<Point, double> function, [CallerArgumentExpression(nameof(function))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(function, name);
        return new($"The function '{name}'", function);
    }

    /// <summary>The value, which must be finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(Point p, double t = 0) =>
        Unchecked(p, t) is var value && double.IsFinite(value) ? value : throw Refusal(p, t, value, "finite");

    /// <summary>The value, whatever it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Unchecked(Point p, double t) => steady is null ? unsteady!(p, t) : steady(p);

    /// <summary>The values at some points, which must be finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(ReadOnlySpan<Point> points, double t, Span<double> values)
    {
        Loop.Evaluate(points, t, [], values);
        for (var i = Blas.IsFinite(values) ? values.Length : 0; i < values.Length; i++)
        {
            values[i] = double.IsFinite(values[i]) ? values[i] : throw Refusal(points[i], t, values[i], "finite");
        }
    }

    /// <summary>The value, which must be finite and at least 0.</summary>
    public double NonNegativeAt(Point p) =>
        At(p) is var value && value >= 0 ? value : throw Refusal(p, 0, value, "at least 0");

    /// <summary>The value, which must be finite and above 0.</summary>
    public double PositiveAt(Point p) =>
        At(p) is var value && value > 0 ? value : throw Refusal(p, 0, value, "above 0");

    private ArgumentException Refusal(Point p, double t, double value, string requirement) => new(Invariant(
        $"{name} must be {requirement}, but it is {value} at {p}{(DependsOnTime ? Invariant($" and t = {t}") : "")}."));
}
