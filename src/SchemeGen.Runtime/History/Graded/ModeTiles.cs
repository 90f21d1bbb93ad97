using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The vectors of a compressed history whose coefficients change on every step. The rows are the sums for the coming
/// step, the newest piece of the solution, and the modes. One pass over them forms the sums, and another absorbs
/// the piece. The modes lie in banks, so that a pass can leave out the fast ones.
/// </summary>
internal sealed unsafe class ModeTiles : IDisposable
{
    /// <summary>The number of modes in a bank.</summary>
    public const int Bank = 8;

    private const int Grain = VectorHistory.Grain / Tiles.FullWidth;

    private readonly Tiles tiles;
    private readonly RowProduct[] project, absorb;
    private readonly int[] offsets;
    private readonly int firstPiece, firstMode, size;

    /// <summary>Zeros, for pieces of <paramref name="width"/> vectors with <paramref name="size"/> entries.</summary>
    public ModeTiles(int modes, int width, int size)
    {
        Near = new RowProduct(width, width);
        (firstPiece, firstMode, this.size) = (Near.Targets, Near.Targets + width, size);
        var banks = (modes + Bank - 1) / Bank;
        (project, absorb) = (new RowProduct[banks], new RowProduct[banks]);
        for (var bank = 0; bank < banks; bank++)
        {
            (project[bank], absorb[bank]) = (new RowProduct(width, Bank), new RowProduct(Bank, width));
            for (var i = 0; i < width; i++)
            {
                project[bank].Keep(i) = 1;
            }
        }

        tiles = new Tiles(firstMode + banks * Bank, size);
        offsets = new int[tiles.Rows];
        for (var row = 0; row < offsets.Length; row++)
        {
            offsets[row] = row * tiles.Width;
        }
    }

    /// <summary>What the piece gives to the sums.</summary>
    public RowProduct Near { get; }

    /// <summary>What the modes of a bank give to the sums.</summary>
    public RowProduct Project(int bank) => project[bank];

    /// <summary>How the modes of a bank decay, and what the piece adds to them.</summary>
    public RowProduct Absorb(int bank) => absorb[bank];

    /// <summary>Copies a vector of the state out, or in. Those of the piece come first, then the modes.</summary>
    public void CopyState(int row, Span<double> vector, bool inwards) => tiles.Copy(firstPiece + row, vector, inwards);

    /// <summary>Forms the sums with the first so many banks, and writes them to the vectors from an entry on.</summary>
    public void Sum(Team team, int banks, double[][] sums, int first) =>
        team.For(tiles.Count, Grain, new PassJob(this, banks, absorbs: false, sums, first));

    /// <summary>Absorbs the piece into the first so many banks, and takes a new one from such vectors.</summary>
    public void Replace(Team team, int banks, double[][] piece, int first) =>
        team.For(tiles.Count, Grain, new PassJob(this, banks, absorbs: true, piece, first));

    /// <inheritdoc/>
    public void Dispose() => tiles.Dispose();

    private void PassTile(int tile, int banks, bool absorbs)
    {
        var rows = tiles.Row(tile, 0);
        var piece = offsets.AsSpan(firstPiece);
        var ahead = (byte*)tiles.Row(tile + 1, 0);
        ahead = absorbs ? ahead : Near.Apply(rows, tiles.Width, 0, piece, ahead);
        for (var bank = 0; bank < banks; bank++)
        {
            var first = firstMode + bank * Bank;
            ahead = absorbs
                ? absorb[bank].Apply(rows, tiles.Width, first, piece, ahead)
                : project[bank].Apply(rows, tiles.Width, 0, offsets.AsSpan(first), ahead);
        }
    }

    private void CopyTile(int tile, double[][] vectors, int first, bool inwards)
    {
        var count = Math.Min(tiles.Width, size - tile * tiles.Width);
        for (var i = 0; i < vectors.Length; i++)
        {
            var row = new Span<double>(tiles.Row(tile, inwards ? firstPiece + i : i), count);
            var part = vectors[i].AsSpan(first + tile * tiles.Width, count);
            (inwards ? part : row).CopyTo(inwards ? row : part);
        }
    }

    private readonly struct PassJob(ModeTiles modes, int banks, bool absorbs, double[][] vectors, int first) : IRangeJob
    {
        public void Run(int start, int end, int worker)
        {
            for (var tile = start; tile < end; tile++)
            {
                modes.PassTile(tile, banks, absorbs);
                modes.CopyTile(tile, vectors, first, inwards: absorbs);
            }
        }
    }
}
