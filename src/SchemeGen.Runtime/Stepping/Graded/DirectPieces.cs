using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The sum over all earlier pieces as written.</summary>
internal sealed class DirectPieces(Run run, OrderGroup group, PieceKernel kernel) : PieceHistory
{
    private readonly List<double[]> pieces = [];
    private readonly List<double> times = [];
    private readonly double[] block = new double[kernel.Width * kernel.Width];

    /// <inheritdoc/>
    public override void Sum(int n, double[][] sums)
    {
        var (width, size) = (kernel.Width, group.Length);
        foreach (var sum in sums)
        {
            Array.Clear(sum, group.Start, size);
        }

        while (times.Count <= n)
        {
            times.Add(run.Grid.Elapsed(times.Count));
        }

        for (var l = 1; l < n; l++)
        {
            kernel.FillBlock(times[n] - times[n - 1], times[n - 1] - times[l], times[l] - times[l - 1], block);
            var decay = run.Tempering == 0 ? 1 : Math.Exp(-run.Tempering * (times[n] - times[l]));
            for (var i = 0; i < width; i++)
            {
                var sum = sums[i].AsSpan(group.Start, size);
                for (var j = 0; j < width; j++)
                {
                    TensorPrimitives.MultiplyAdd(
                        pieces[l - 1].AsSpan(j * size, size), decay * block[i * width + j], sum, sum);
                }
            }
        }
    }

    /// <inheritdoc/>
    public override void Add(double[][] piece)
    {
        pieces.Add(new double[kernel.Width * group.Length]);
        for (var j = 0; j < piece.Length; j++)
        {
            Array.Copy(piece[j], group.Start, pieces[^1], j * group.Length, group.Length);
        }
    }

    /// <inheritdoc/>
    public override void Transfer(Archive archive, int n)
    {
        archive.Expect(0, "as the kind of history");
        while (pieces.Count < n)
        {
            pieces.Add(new double[kernel.Width * group.Length]);
        }

        pieces.ForEach(piece => archive.Transfer(piece));
    }
}
