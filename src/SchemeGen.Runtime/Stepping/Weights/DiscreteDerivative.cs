using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>A scheme's weights for a sum of derivatives: W_n = sum_i c_i tau^-alpha_i omega_n(alpha_i).</summary>
internal sealed class DiscreteDerivative : WeightSequence
{
    private const int SeriesTerms = 40, MostListed = 1024;
    private readonly ConvolutionScheme scheme;
    private readonly double[] scales, tails;

    // The first weights, which the history and each starting weight ask for.
    private double[] listed = [];
    private (SymbolBranch[] Branches, SymbolBranch[] Error)? expansions;

    /// <summary>The weights on a grid of step <paramref name="tau"/>.</summary>
    public DiscreteDerivative(ConvolutionScheme scheme, DerivativeTerm[] terms, double tau)
    {
        (this.scheme, Terms, Tau) = (scheme, terms, tau);
        (scales, tails) = (new double[terms.Length], new double[terms.Length]);
        for (var i = 0; i < terms.Length; i++)
        {
            var alpha = terms[i].Alpha;
            scales[i] = terms[i].Coefficient * Math.Pow(tau, -alpha);

            // The tail vanishes at whole orders, where no relative error could be met or is needed.
            tails[i] =
                Math.Abs(scales[i]) * Math.Max(Math.Abs(Special.ReciprocalGamma(-alpha)), 1e-3 * Math.Abs(alpha));
        }
    }

    /// <summary>The derivatives, highest order first.</summary>
    public DerivativeTerm[] Terms { get; }

    /// <summary>The step.</summary>
    public double Tau { get; }

    /// <inheritdoc/>
    public override SymbolBranch[] Branches => (expansions ??= Expand()).Branches;

    /// <summary>The branches about z = 1 less the exact symbol, sum_i c_i (y / tau)^alpha_i.</summary>
    public SymbolBranch[] TruncationError => (expansions ??= Expand()).Error;

    /// <summary>The least power of y in that.</summary>
    public double PowerOfError => Terms[^1].Alpha + scheme.Order;

    /// <inheritdoc/>
    public override double Alpha => Terms[0].Alpha;

    /// <summary>The leading weight W_0.</summary>
    public double Leading => First(1)[0];

    /// <summary>The weights with which a run takes its steps. They must let it solve for the newest value.</summary>
    public static DiscreteDerivative OfSteps(ConvolutionScheme scheme, Derivative derivative, TimeGrid grid)
    {
        var weights = new DiscreteDerivative(scheme, derivative.Terms, grid.MeanStep);
        return weights.Leading is > 0 and <= double.MaxValue ? weights : throw new ArgumentException(
            $"The leading weight of {scheme} for {derivative} must be positive, "
            + Invariant($"but it is {weights.Leading} with {grid.Steps} steps."));
    }

    /// <inheritdoc/>
    public override double[] First(int count)
    {
        if (count <= listed.Length)
        {
            return listed.AsSpan(0, count).ToArray();
        }

        var (sum, term) = (new double[count], new double[count]);
        for (var i = 0; i < Terms.Length; i++)
        {
            scheme.SteppingWeights(Terms[i].Alpha, term);
            for (var n = 0; n < count; n++)
            {
                sum[n] += scales[i] * term[n];
            }
        }

        listed = count <= MostListed ? sum.AsSpan().ToArray() : listed;
        return sum;
    }

    /// <inheritdoc/>
    public override double Envelope(int n)
    {
        var sum = 0.0;
        for (var i = 0; i < Terms.Length; i++)
        {
            sum += tails[i] * Math.Pow(n, -Terms[i].Alpha - 1);
        }

        return sum;
    }

    /// <summary>The exact derivative of (t / tau)^s at t_n.</summary>
    public double OfPower(double s, int n)
    {
        Span<double> value = [0];
        AddOfPower(s, n, value);
        return value[0];
    }

    /// <summary>Adds that derivative at consecutive steps, from a given one on.</summary>
    [MethodImpl(Compile.Kernel)]
    public void AddOfPower(double s, int first, Span<double> values)
    {
        for (var i = 0; i < Terms.Length; i++)
        {
            var power = s - Terms[i].Alpha;
            var factor = Special.Gamma(s + 1) * (scales[i] * Special.ReciprocalGamma(power + 1));
            for (var k = 0; k < values.Length; k++)
            {
                values[k] += power == 0 ? factor : factor * Math.Pow(first + k, power);
            }
        }
    }

    private (SymbolBranch[], SymbolBranch[]) Expand()
    {
        var (branches, beyond, known) = (new List<SymbolBranch>(), new List<SymbolBranch>(), true);
        for (var i = 0; i < Terms.Length; i++)
        {
            var expansion = scheme.Branches(Terms[i].Alpha, SeriesTerms);
            known &= expansion.Length > 0;
            foreach (var branch in expansion)
            {
                branches.Add(branch.Times(0, [scales[i]]));
                if (!branch.Alternating)
                {
                    beyond.Add(branches[^1].From(Terms[i].Alpha + scheme.Order));
                }
            }
        }

        return (known ? branches.ToArray() : [], beyond.ToArray());
    }
}
