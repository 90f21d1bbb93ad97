using System.Reflection;
using SchemeGen.CompilerServices;

namespace SchemeGen.Generator.Tests;

/// <summary>The protected members that the generator writes for the runtime.</summary>
internal static class Members
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    public static Scheme Shipped(string name)
    {
        var type = typeof(Scheme).Assembly.GetType($"SchemeGen.Schemes.{name}", throwOnError: true)!;
        return (Scheme)Activator.CreateInstance(type, name.EndsWith("Theta") ? [0.25] : [])!;
    }

    public static T Method<T>(this object target, string name)
        where T : Delegate => target.GetType().GetMethod(name, Hidden)!.CreateDelegate<T>(target);

    public static T Property<T>(this object target, string name) =>
        (T)target.GetType().GetProperty(name, Hidden)!.GetValue(target)!;

    public static double[] Fill(this Scheme scheme, double alpha, int count, string method = "FillWeights")
    {
        // Whatever was in the span must not matter.
        var weights = Enumerable.Repeat(double.NaN, count).ToArray();
        scheme.Method<Action<double, Span<double>>>(method)(alpha, weights);
        return weights;
    }

    public static SymbolBranch[] Branches(this Scheme scheme, double alpha, int terms) =>
        scheme.Method<Func<double, int, SymbolBranch[]>>("ExpandSymbol")(alpha, terms);

    public static void AssertClose(double expected, double actual, double tolerance, string what) => Assert.True(
        Math.Abs(expected - actual) <= tolerance,
        $"{what}: expected {expected}, but got {actual} (off by {actual - expected:G2}).");
}
