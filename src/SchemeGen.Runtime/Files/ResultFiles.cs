using SchemeGen.Fem;
using SchemeGen.Files;

namespace SchemeGen;

/// <summary>
/// Writes fields and solutions as VTU and PVD files for ParaView, and as CSV. Missing folders are created, and a file
/// is replaced in one step, so a crash never leaves half of one.
/// </summary>
public static partial class ResultFiles
{
    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>
    /// Writes a field with its mesh. Cells of a higher degree are cut at their nodes into linear ones.
    /// </summary>
    /// <param name="field">The field.</param>
    /// <param name="path">The .vtu file.</param>
    /// <param name="name">The field's name in the viewer.</param>
    public static void WriteVtu(this Field field, string path, string name = "u") => WriteVtu(path, (name, field));

    /// <summary>Writes several fields of one space with their mesh.</summary>
    /// <param name="path">The .vtu file.</param>
    /// <param name="fields">The fields with their names.</param>
    public static void WriteVtu(string path, params (string Name, Field Field)[] fields) =>
        VtuPiece.Of(new NamedFields(fields)).Write(path);

    /// <summary>Writes a row for each node: its coordinates and the field's value.</summary>
    /// <param name="field">The field.</param>
    /// <param name="path">The .csv file.</param>
    /// <param name="name">The heading of the values.</param>
    public static void WriteCsv(this Field field, string path, string name = "u") => WriteCsv(path, (name, field));

    /// <summary>Writes a row for each node: its coordinates and the values of several fields of one space.</summary>
    /// <param name="path">The .csv file.</param>
    /// <param name="fields">The fields with their headings.</param>
    public static void WriteCsv(string path, params (string Name, Field Field)[] fields)
    {
        var columns = new NamedFields(fields);
        CsvFile.Write(path, Header(columns), Rows([], columns));
    }

    private static string[] Header(NamedFields fields) =>
        [.. Axes[..fields.Space.Mesh.Dimension], .. fields.Arrays.Select(array => array.Name)];

    /// <summary>
    /// The rows, all in one reused array. On an interval they run from left to right, to plot as a line.
    /// </summary>
    private static IEnumerable<double[]> Rows(double[] leading, NamedFields fields)
    {
        var (points, dimension) = (fields.Space.NodePoints, fields.Space.Mesh.Dimension);
        var nodes = Enumerable.Range(0, points.Length);
        double[] row = [.. leading, .. new double[dimension + fields.Arrays.Length]];
        foreach (var node in dimension == 1 ? nodes.OrderBy(node => points[node].X) : nodes)
        {
            for (var k = 0; leading.Length + k < row.Length; k++)
            {
                row[leading.Length + k] =
                    k < dimension ? points[node][k] : fields.Arrays[k - dimension].Values.Span[node];
            }

            yield return row;
        }
    }
}
