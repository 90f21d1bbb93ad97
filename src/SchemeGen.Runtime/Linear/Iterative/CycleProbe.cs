using System.Numerics;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// Measures how much of an error e a V-cycle B can miss. An iteration judges e by its correction B A e. But where no
/// coarse level separates two good conductors, the difference of their values hardly shows in the correction, and the
/// iteration seems to have converged. With A e = 0 the error itself is in view, so none of it can hide.
/// </summary>
internal sealed class CycleProbe<T>(CorrectionEquation<T> equation, bool[] isFixed, Team team)
    where T : unmanaged, INumberBase<T>
{
    // Every mode has a larger share than this of a random vector, so the probe meets each before it stops.
    private const double Reduction = 1e-5;

    private readonly AlignedVector<T> error = new(equation.Size), direction = new(equation.Size);
    private readonly AlignedVector<T> product = new(equation.Size);

    /// <summary>The least eigenvalue of B A, as conjugate gradients show it while they take a random e to 0.</summary>
    public double LeastGain(int mostCycles)
    {
        var random = new Random(1);
        for (var i = 0; i < isFixed.Length; i++)
        {
            error.Span[i] = Precision.Round<T>(isFixed[i] ? 0 : random.NextDouble() - 0.5);
        }

        double size = team.Norm(error), goal = Reduction * size, least = 1, previous = 0, previousStep = 1;
        var ritz = new RitzValues(mostCycles);
        for (var i = 0; i < mostCycles && size > goal; i++)
        {
            equation.Multiply(error, product);
            var z = equation.Precondition(product);
            var energy = team.Dot(product, z);
            least = double.MinNumber(least, team.Norm(z) / size);
            var turn = i == 0 ? 0 : energy / previous;
            team.Combine(1, z, turn, direction);
            equation.Multiply(direction, product);
            var step = energy / team.Dot(direction, product);
            if (!(energy > 0 && step > 0 && double.IsFinite(step)))
            {
                break;
            }

            team.Combine(-step, direction, 1, error);
            ritz.Add(1 / step + turn / previousStep, turn / (previousStep * previousStep));
            (size, previous, previousStep) = (team.Norm(error), energy, step);
        }

        return ritz.Count > 0 ? Math.Min(least, ritz.Smallest) : least;
    }
}
