using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The largest size of each <em>quantity</em> in a pass, against which errors are measured. A quantity is a component
/// of an ODE, or a whole field.
/// </summary>
internal sealed class Sizes
{
    private readonly Semidiscrete system;
    private readonly double span;
    private readonly OrderGroup[] quantities;
    private readonly (int Unknown, double Order)?[] sources;
    private readonly double[] before;

    /// <summary>The sizes of a pass that has only its initial state.</summary>
    public Sizes(Semidiscrete system, double span)
    {
        (this.system, this.span) = (system, span);
        quantities = system.HasOwnScales
            ? [.. system.Groups.SelectMany(group => Enumerable.Range(group.Start, group.Length)
                .Select(i => new OrderGroup(i, 1, group.Derivative)))]
            : [.. system.Groups];
        (Reached, Expected, Latest, before) =
            (new double[Count], new double[Count], new double[Count], new double[Count]);
        sources = Array.ConvertAll(quantities, quantity => system.AsDerivative(quantity.Start));
        Measure(system.Initial, Latest);
        Latest.CopyTo(Reached, 0);
        ExpectOfDerivatives();
    }

    /// <summary>The number of quantities.</summary>
    public int Count => quantities.Length;

    /// <summary>The size of each quantity so far.</summary>
    public double[] Reached { get; }

    /// <summary>The sizes that an earlier pass found, or zeros.</summary>
    public double[] Expected { get; }

    /// <summary>The sizes in the latest state.</summary>
    public double[] Latest { get; }

    /// <summary>What is expected before any step: empty, unless the system has hidden derivatives.</summary>
    public static double[] ExpectedAtStart(Semidiscrete system, double span)
    {
        for (var i = 0; system.HasOwnScales && i < system.Size; i++)
        {
            if (system.AsDerivative(i) is not null)
            {
                return new Sizes(system, span).Expected;
            }
        }

        return [];
    }

    /// <summary>Writes the largest magnitude in each quantity's part of a vector, over all processes.</summary>
    public void Measure(double[] vector, double[] sizes)
    {
        for (var q = 0; q < sizes.Length; q++)
        {
            var (start, length, _) = quantities[q];
            sizes[q] = system.MaxOverProcesses(system.Team.Largest(vector, start, length));
        }
    }

    /// <summary>Whether the caller sees a quantity, so that the tolerance is promised for it.</summary>
    public bool IsShown(int q) => sources[q] is null;

    /// <inheritdoc cref="Semidiscrete.NameOf"/>
    public string? NameOf(int q) => system.NameOf(quantities[q].Start);

    /// <summary>What an error in a quantity is measured against now.</summary>
    public double Scale(int q) => Math.Max(Math.Max(Reached[q], Expected[q]), Math.Max(Latest[q], Scales.Least));

    /// <summary>
    /// Takes in a state. A singular forcing makes a spike like t^(alpha - 1), whose height must not excuse the errors
    /// of the whole run. So a value counts in full only while it rises, and otherwise by what is left of such a spike.
    /// </summary>
    /// <param name="u">The state.</param>
    /// <param name="since">Its time since the start or the latest breakpoint.</param>
    /// <param name="isJudged">Whether it lies beyond the horizon, and so is accurate.</param>
    public void Include(double[] u, double since, bool isJudged)
    {
        Latest.CopyTo(before, 0);
        Measure(u, Latest);
        for (var q = 0; q < Count; q++)
        {
            if (Latest[q] > Reached[q])
            {
                var exponent = isJudged && Latest[q] >= before[q] ? 0 : Math.Max(0, 1 - quantities[q].Derivative.Alpha);
                Reached[q] = Math.Max(Reached[q], Latest[q] * Math.Pow(since / span, exponent));
            }
        }

        ExpectOfDerivatives();
    }

    /// <summary>Takes the sizes that an earlier pass found.</summary>
    public void Expect(double[] sizes)
    {
        sizes.CopyTo(Expected, 0);
        ExpectOfDerivatives();
    }

    /// <summary>Saves the sizes, or restores them.</summary>
    public void Transfer(Archive archive)
    {
        archive.Transfer(Reached);
        archive.Transfer(Expected);
        archive.Transfer(Latest);
    }

    // A derivative that the caller does not see counts only by what it can do to u in the run. It may be all rounding.
    private void ExpectOfDerivatives()
    {
        for (var q = 0; q < Count; q++)
        {
            if (sources[q] is var (u, order))
            {
                Expected[q] = Math.Max(Expected[q], Math.Max(Reached[u], Expected[u]) * Math.Pow(span, -order));
            }
        }
    }
}
