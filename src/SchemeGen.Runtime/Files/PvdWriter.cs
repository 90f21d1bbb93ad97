using SchemeGen.Fem;
using SchemeGen.Files;

namespace SchemeGen;

/// <summary>
/// Writes a time series for ParaView while a run goes on: a VTU file for each frame, and a PVD file that lists them.
/// The series on disk is whole after every call, so it can be viewed at once and there is nothing to close.
/// </summary>
public sealed class PvdWriter
{
    private readonly PvdIndex index;

    /// <summary>Prepares a series. Nothing is written before the first frame.</summary>
    /// <param name="path">
    /// The PVD file. The frames of run.pvd are run_000000.vtu, run_000001.vtu, ... beside it.
    /// </param>
    /// <param name="append">
    /// Whether to continue an existing series, as after a checkpoint, rather than replace it. Its frames at or after
    /// the first new time are dropped.
    /// </param>
    /// <exception cref="InvalidDataException">The file to continue is not a series written by this class.</exception>
    public PvdWriter(string path, bool append = false)
    {
        index = new PvdIndex(path);
        if (append)
        {
            index.Resume();
        }
    }

    /// <summary>Adds a frame with one field.</summary>
    /// <param name="time">A time after that of the last frame.</param>
    /// <param name="field">The field.</param>
    /// <param name="name">Its name in the viewer.</param>
    public void Add(double time, Field field, string name = "u") => Add(time, (name, field));

    /// <summary>Adds a frame with several fields of one space.</summary>
    /// <param name="time">A time after that of the last frame.</param>
    /// <param name="fields">The fields with their names.</param>
    public void Add(double time, params (string Name, Field Field)[] fields)
    {
        index.Add(time, VtuPiece.Of(new NamedFields(fields)).Write);
        index.Write();
    }
}
