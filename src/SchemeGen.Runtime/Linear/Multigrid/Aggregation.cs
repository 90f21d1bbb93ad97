using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// Smoothed aggregation: a coarse space from K alone. Strongly coupled unknowns are lumped together, and one damped
/// Jacobi sweep smooths the indicator function of each lump.
/// </summary>
internal sealed class Aggregation
{
    private const double Threshold = 0.25;
    private const int None = -1;

    private readonly SparseMatrix stiffness;
    private readonly bool[] isFixed, strong;
    private readonly int[] aggregates;
    private int count;

    private Aggregation(Pencil pencil)
    {
        (stiffness, isFixed) = (pencil.Stiffness, pencil.Fixed);
        (strong, aggregates) = (new bool[stiffness.Columns.Length], new int[isFixed.Length]);
        Array.Fill(aggregates, None);
    }

    /// <summary>The step to the aggregates' space; it has no columns if nothing is coupled.</summary>
    /// <param name="pencil">The fine matrices.</param>
    /// <param name="largestEigenvalue">That of K scaled by its diagonal.</param>
    public static Coarsening Coarsen(Pencil pencil, double largestEigenvalue)
    {
        var aggregation = new Aggregation(pencil);
        aggregation.FindStrongCouplings();
        aggregation.Seed();
        aggregation.Attach();
        return new(aggregation.Smooth(4 / (3 * largestEigenvalue)), new bool[aggregation.count]);
    }

    // A coupling between free unknowns is strong if it is a fair share of the row's most negative entry.
    [MethodImpl(Compile.Kernel)]
    private void FindStrongCouplings()
    {
        var (starts, columns, values) = (stiffness.RowStarts, stiffness.Columns, stiffness.Values);
        for (var i = 0; i < isFixed.Length; i++)
        {
            var least = 0.0;
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                least = double.MinNative(least, values[k]);
            }

            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                strong[k] = !isFixed[i] && !isFixed[columns[k]] && values[k] < Threshold * least;
            }
        }
    }

    // An unknown whose strong neighbours are all unclaimed founds an aggregate with them.
    [MethodImpl(Compile.Kernel)]
    private void Seed()
    {
        var (starts, columns) = (stiffness.RowStarts, stiffness.Columns);
        for (var i = 0; i < aggregates.Length; i++)
        {
            bool coupled = false, unclaimed = aggregates[i] == None;
            for (var k = starts[i]; unclaimed && k < starts[i + 1]; k++)
            {
                coupled |= strong[k];
                unclaimed = !strong[k] || aggregates[columns[k]] == None;
            }

            if (coupled && unclaimed)
            {
                for (var k = starts[i]; k < starts[i + 1]; k++)
                {
                    aggregates[columns[k]] = strong[k] ? count : aggregates[columns[k]];
                }

                aggregates[i] = count++;
            }
        }
    }

    // The rest join the aggregate of their strongest seeded neighbour.
    [MethodImpl(Compile.Kernel)]
    private void Attach()
    {
        var (starts, columns, values) = (stiffness.RowStarts, stiffness.Columns, stiffness.Values);
        var seeded = (int[])aggregates.Clone();
        for (var i = 0; i < aggregates.Length; i++)
        {
            var least = 0.0;
            for (var k = starts[i]; seeded[i] == None && k < starts[i + 1]; k++)
            {
                if (strong[k] && seeded[columns[k]] != None && values[k] < least)
                {
                    (least, aggregates[i]) = (values[k], seeded[columns[k]]);
                }
            }
        }
    }

    // P = (I - damping D^-1 K) P0. Weak couplings move to the diagonal, which keeps P sparse and its row sums.
    [MethodImpl(Compile.Kernel)]
    private SparseMatrix Smooth(double damping)
    {
        var (row, starts) = (new RowAccumulator(count), new int[aggregates.Length + 1]);
        var (columns, values) = (new List<int>(), new List<double>());
        for (var i = 0; i < aggregates.Length; i++)
        {
            if (aggregates[i] != None)
            {
                row.Add(aggregates[i], 1, 0);
                var factor = -damping / stiffness.Values[stiffness.DiagonalEntry(i)];
                for (var k = stiffness.RowStarts[i]; k < stiffness.RowStarts[i + 1]; k++)
                {
                    var j = stiffness.Columns[k];
                    if (aggregates[j] != None)
                    {
                        row.Add(aggregates[strong[k] ? j : i], factor * stiffness.Values[k], 0);
                    }
                }
            }

            starts[i + 1] = starts[i] + row.Close(columns, values, null);
        }

        return new(count, starts, columns.ToArray(), values.ToArray());
    }
}
