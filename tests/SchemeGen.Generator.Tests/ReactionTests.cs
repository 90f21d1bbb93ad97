using System.Numerics;
using SchemeGen.CompilerServices;
using static System.Numerics.Complex;

namespace SchemeGen.Generator.Tests;

public class ReactionTests
{
    private const double T = 29.5;
    private const double Rate = 1.75;

    private static readonly (string Formula, Func<Complex, Complex> F)[] Reactions =
    [
        ("u*(1 - u^2)", u => u * (1 - u * u)),
        ("-u(1 - u)²", u => -u * (1 - u) * (1 - u)),
        ("r u/(2 + u) - u/3 + 1/r/u", u => Rate * u / (2 + u) - u / 3 + 1 / Rate / u),
        ("exp(-1/u) + log(1 + u^2) - sqrt(u)", u => Exp(-1 / u) + Log(1 + u * u) - Sqrt(u)),
        ("sin(pi u) cos(t u) + tanh(r - u)", u => Sin(Math.PI * u) * Cos(T * u) + Tanh(Rate - u)),
        ("u^r + 2^u + u^u + u^-3 + u^(1/2) + u^12",
            u => Pow(u, Rate) + Pow(2, u) + Pow(u, u) + Pow(u, -3) + Sqrt(u) + Pow(u, 12)),
        ("exp(-(t - 30)^2) - (1 - u) - -u", u => Math.Exp(-0.25) - 1 + 2 * u),
        ("gamma(3) t^2 / r", _ => 2 * T * T / Rate),
    ];

    [Fact]
    public void ValuesAndDerivativesAgreeWithComplexStepDifferentiation()
    {
        var generated = Generated.Classes(
            Reactions.Select(reaction => $"""[Reaction("{reaction.Formula}"), Parameter("r")]"""));
        var u = Enumerable.Range(0, 19).Select(i => 0.1 + 0.07 * i).ToArray();
        foreach (var (index, (formula, f)) in Reactions.Index())
        {
            var reaction = generated.Create<CompiledReaction>($"S{index}", Rate);
            var (values, slopes) = (Apply(reaction, "Evaluate", u), Apply(reaction, "Differentiate", u));
            for (var i = 0; i < u.Length; i++)
            {
                var exact = f(new(u[i], 1e-30));
                Members.AssertClose(exact.Real, values[i], 1e-13 * (1 + Math.Abs(exact.Real)), formula);
                Members.AssertClose(
                    exact.Imaginary * 1e30, slopes[i], 1e-13 * (1 + Math.Abs(slopes[i])), $"({formula})'");
                Assert.Equal(values[i], Apply(reaction, "Evaluate", [u[i]])[0]);
            }
        }
    }

    private static double[] Apply(CompiledReaction reaction, string method, double[] u)
    {
        var f = new double[u.Length];
        reaction.Method<Action<double, ReadOnlySpan<double>, Span<double>>>(method)(T, u, f);
        return f;
    }
}
