using System.ComponentModel;
using System.Numerics;

namespace SchemeGen.CompilerServices;

/// <summary>The functions of a reaction that <see cref="Vector"/> lacks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class VectorMath
{
    /// <summary>The power, element by element.</summary>
    /// <param name="x">The bases.</param>
    /// <param name="y">The exponents.</param>
    public static Vector<double> Pow(Vector<double> x, Vector<double> y)
    {
        for (var i = 0; i < Vector<double>.Count; i++)
        {
            x = x.WithElement(i, Math.Pow(x[i], y[i]));
        }

        return x;
    }

    /// <summary>The hyperbolic tangent, element by element.</summary>
    /// <param name="x">The arguments.</param>
    public static Vector<double> Tanh(Vector<double> x)
    {
        for (var i = 0; i < Vector<double>.Count; i++)
        {
            x = x.WithElement(i, Math.Tanh(x[i]));
        }

        return x;
    }
}
