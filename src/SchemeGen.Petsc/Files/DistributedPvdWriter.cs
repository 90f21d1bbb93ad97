using SchemeGen.Files;

namespace SchemeGen.Petsc;

/// <summary>
/// A <see cref="PvdWriter"/> for distributed fields: each frame is a PVTU file with a piece from each rank. All ranks
/// add each frame together.
/// </summary>
public sealed class DistributedPvdWriter
{
    private readonly PvdIndex index;

    /// <summary>Prepares a series. Nothing is written before the first frame.</summary>
    /// <param name="path">The PVD file. The frames of run.pvd are run_000000.pvtu, ... beside it.</param>
    /// <param name="append">
    /// Whether to continue an existing series, as after a checkpoint. Its frames at or after the first new
    /// time are dropped.
    /// </param>
    /// <exception cref="InvalidDataException">The file to continue is not a series written by this class.</exception>
    public DistributedPvdWriter(string path, bool append = false)
    {
        index = new PvdIndex(path, "pvtu");
        if (append)
        {
            index.Resume();
        }
    }

    /// <inheritdoc cref="PvdWriter.Add(double, Fem.Field, string)"/>
    public void Add(double time, DistributedField field, string name = "u")
    {
        ArgumentNullException.ThrowIfNull(field);
        index.IsFollower = field.Ranks.Rank > 0;
        field.Ranks.Together(nameof(DistributedPvdWriter), () =>
        {
            index.Add(time, path => field.WritePvtu(path, name));
            index.Write();
            field.Ranks.Wait();
            return true;
        });
    }
}
