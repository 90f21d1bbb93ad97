namespace SchemeGen.Benchmarks;

/// <summary>One command of this program. Every subclass is listed and can be run by its name.</summary>
internal abstract class Benchmark
{
    /// <summary>The command's name, then its arguments: <c>allen-cahn CELLS STEPS</c>.</summary>
    public abstract string Usage { get; }

    /// <summary>What the command measures, in one line.</summary>
    public abstract string Summary { get; }

    /// <summary>The first word of <see cref="Usage"/>.</summary>
    public string Name => Usage.Split(' ')[0];

    /// <summary>Measures, and prints the figures.</summary>
    public abstract void Run(Arguments arguments);
}
