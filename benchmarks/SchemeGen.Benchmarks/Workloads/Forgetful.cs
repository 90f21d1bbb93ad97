using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Benchmarks;

/// <summary>A history that keeps nothing. A run with it solves another equation, and only its time counts.</summary>
internal sealed class Forgetful : VectorHistory
{
    /// <inheritdoc/>
    public override void SubtractSum(int first, Span<double> target)
    {
    }

    /// <inheritdoc/>
    public override void Write(int first, ReadOnlySpan<double> value)
    {
    }

    /// <inheritdoc/>
    public override void Commit(Team team) => Count++;

    /// <inheritdoc/>
    public override VectorHistory Transfer(Archive archive, int size, int count) => this;
}
