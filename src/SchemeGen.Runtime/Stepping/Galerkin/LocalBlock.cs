using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>What the polynomial of a step gives to its own derivative, as a matrix on the stages.</summary>
internal sealed class LocalBlock
{
    private readonly Stages stages;
    private readonly DerivativeTerm[] terms;
    private readonly double[][] unitBlocks;
    private readonly double[] block;

    /// <summary>The block of a sum of derivatives.</summary>
    public LocalBlock(GalerkinScheme scheme, Stages stages, Derivative derivative)
    {
        (this.stages, terms, block) = (stages, derivative.Terms, new double[stages.Count * stages.Count]);
        Matrix = new double[stages.Count, stages.Count];
        unitBlocks = new double[terms.Length][];
        for (var m = 0; m < terms.Length; m++)
        {
            scheme.LocalBlock(terms[m].Alpha, unitBlocks[m] = new double[block.Length]);
        }
    }

    /// <summary>The matrix of the current step.</summary>
    public double[,] Matrix { get; }

    /// <summary>Legendre coefficient i of the derivative of the constant 1 on the current step.</summary>
    public double OfConstant(int i) => block[i * stages.Count];

    /// <summary>Scales the block to the current step.</summary>
    public void Update()
    {
        var count = stages.Count;
        Array.Clear(block);
        for (var m = 0; m < terms.Length; m++)
        {
            var scale = terms[m].Coefficient * Math.Pow(stages.Step, -terms[m].Alpha);
            for (var k = 0; k < block.Length; k++)
            {
                block[k] += scale * (2 * (k / count) + 1) * unitBlocks[m][k];
            }
        }

        Array.Clear(Matrix);
        for (var l = 0; l < count; l++)
        {
            for (var i = 0; i < count; i++)
            {
                var derivative = 0.0;
                for (var j = 0; j < count; j++)
                {
                    derivative += block[i * count + j] * stages.Coefficient(j, l);
                }

                for (var k = 0; k < count; k++)
                {
                    Matrix[k, l] += stages.Value(k, i) * derivative;
                }
            }
        }
    }
}
