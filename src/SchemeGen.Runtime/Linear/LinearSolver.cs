namespace SchemeGen;

/// <summary>How the sparse linear system of each step is solved.</summary>
public sealed class LinearSolver
{
    private LinearSolver()
    {
    }

    /// <summary>The quickest method for the problem's size and dimension.</summary>
    public static LinearSolver Automatic { get; } = new();
}
