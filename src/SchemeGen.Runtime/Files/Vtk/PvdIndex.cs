using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using SchemeGen.Numerics;

namespace SchemeGen.Files;

/// <summary>The list of times and files in a PVD file. Frame 7 of run.pvd is run_000007.vtu, beside it.</summary>
internal sealed class PvdIndex
{
    private readonly string path;
    private readonly string extension;
    private readonly List<double> times = [];
    private bool isUnderWay;

    /// <summary>Starts an empty list.</summary>
    /// <param name="path">The PVD file.</param>
    /// <param name="extension">That of the frames: "vtu", or "pvtu" for frames in pieces.</param>
    public PvdIndex(string path, string extension = "vtu")
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (!path.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase))
        {
            throw new ArgumentException(
                $"The path of a time series must end in .pvd, but it is '{path}'.", nameof(path));
        }

        (this.path, this.extension) = (Path.GetFullPath(path), extension);
    }

    /// <summary>Whether another process writes the PVD file, so that this list only follows it.</summary>
    public bool IsFollower { get; set; }

    /// <summary>Takes over the list in the file, if there is one.</summary>
    public void Resume()
    {
        if (File.Exists(path))
        {
            times.AddRange(ReadEntries().Select(TimeOf));
        }
    }

    /// <summary>
    /// Has <paramref name="writeFrame"/> write the next frame at the path it is given, then lists it.
    /// </summary>
    public void Add(double time, Action<string> writeFrame)
    {
        Require.Finite(time);
        if (!isUnderWay)
        {
            // An earlier run's file must not list a frame under its old time once that frame is replaced.
            times.RemoveAll(earlier => earlier >= time);
            Write();
            isUnderWay = true;
        }
        else if (times is [.., var last] && time <= last)
        {
            throw Require.Refusal(nameof(time), Invariant($"after that of the last frame, {last}"), time);
        }

        writeFrame(Path.Combine(Path.GetDirectoryName(path)!, FrameName(times.Count)));
        times.Add(time);
    }

    public void Write()
    {
        if (!IsFollower)
        {
            VtkFile.Write(path, "Collection", WriteEntries);
        }
    }

    private void WriteEntries(XmlWriter xml)
    {
        for (var frame = 0; frame < times.Count; frame++)
        {
            xml.Open("DataSet", ("timestep", XmlConvert.ToString(times[frame])), ("file", FrameName(frame)));
            xml.WriteEndElement();
        }
    }

    private string FrameName(int frame) =>
        Invariant($"{Path.GetFileNameWithoutExtension(path)}_{frame:D6}.{extension}");

    private IEnumerable<XElement> ReadEntries()
    {
        try
        {
            using var stream = File.OpenRead(path);
            return XElement.Load(stream).Element("Collection")?.Elements()
                ?? throw NotResumable("it has no Collection.");
        }
        catch (XmlException error)
        {
            throw NotResumable(error.Message);
        }
    }

    private double TimeOf(XElement entry, int frame) =>
        (string?)entry.Attribute("file") == FrameName(frame)
        && double.TryParse((string?)entry.Attribute("timestep"), CultureInfo.InvariantCulture, out var time)
            ? time
            : throw NotResumable($"expected a time and the file '{FrameName(frame)}', but found {entry}.");

    private InvalidDataException NotResumable(string cause) => new($"The series '{path}' cannot be continued: {cause}");
}
