using SchemeGen.CompilerServices;

namespace SchemeGen.History;

/// <summary>The weights W_0, W_1, ... of a discrete derivative, which a history convolves with the past.</summary>
internal abstract class WeightSequence
{
    /// <summary>The singular parts of the generating function; empty if they are not known.</summary>
    public abstract SymbolBranch[] Branches { get; }

    /// <summary>The highest order of derivative.</summary>
    public abstract double Alpha { get; }

    /// <summary>The first weights.</summary>
    public abstract double[] First(int count);

    /// <summary>The size against which an error in W_n is measured: |W_n| for large n, but never zero.</summary>
    public abstract double Envelope(int n);
}
