using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Tests.Linear;

/// <summary>However rows are grouped and shared, the packed matrix multiplies as the one that was given.</summary>
public class RowPackerTests
{
    // Two whole blocks and a ragged one.
    private const int Rows = 2 * RowLayout.BlockRows + 77;

    private static readonly Dictionary<string, Func<int, int[]>> Patterns = new()
    {
        ["tridiagonal"] = i => [i, i + 1, i + 2],
        ["alternating"] = i => i % 2 == 0 ? [i, i + 1, i + 4] : [i, i + 2],
        ["restriction"] = i => [2 * i, 2 * i + 1, 2 * i + 2],
        ["prolongation"] = i => i % 2 == 0 ? [i / 2] : [i / 2, i / 2 + 1],
        ["last column moves"] = i => [i, i + 1, i + 2 + i / 50 % 3],
        ["first column moves"] = i => [i + i / 50 % 3, i + 3, i + 4],
        ["width changes"] = i => [.. Enumerable.Range(i, 4 - i / 50 % 3)],
        ["scattered"] = i => [.. Enumerable.Range(0, i * i % 7).Select(k => (i * i + 131 * k) % Rows).Order()],
    };

    public static TheoryData<string> Names => [.. Patterns.Keys];

    [Theory, MemberData(nameof(Names))]
    public void RowsThatRepeatTheirValues(string pattern) => AssertProducts(pattern, _ => false, Repeated);

    [Theory, MemberData(nameof(Names))]
    public void RowsWithValuesOfTheirOwn(string pattern) =>
        AssertProducts(pattern, _ => false, (i, k) => 2 + Math.Sin(i + 0.3 * k));

    [Theory, MemberData(nameof(Names))]
    public void SkippedRowsGiveZero(string pattern) =>
        AssertProducts(pattern, i => i % 37 == 0 || i is > 1000 and < 1040, Repeated);

    // A coefficient that hardly varies is not rounding, in any units, in any entry and in either matrix of a pair.
    [Theory]
    [InlineData(1, 0), InlineData(1, 2), InlineData(1e-20, 1), InlineData(1e20, 1)]
    public void RowsThatDifferInTheTenthDigitAreKeptApart(double unit, int entry)
    {
        double Varying(int i, int k) => unit * Repeated(i, k) * (k == entry ? 1 + 3e-10 * (i / 50 % 3) : 1);
        AssertProducts("tridiagonal", _ => false, Varying, Repeated);
        AssertProducts("tridiagonal", _ => false, Repeated, Varying);
    }

    [Fact]
    public void RowsWithTheSameSumAreKeptApart() =>
        AssertProducts("tridiagonal", _ => false, (i, k) => Repeated(i, (k + i / 50) % 3));

    [Fact]
    public void ARowThatDriftsByRoundingDoesNotStandForTheWholeRun() =>
        AssertProducts("tridiagonal", _ => false, (i, k) => Repeated(i, k) * (1 + 1e-12 * i));

    [Fact]
    public void RowsThatDifferByRoundingAreStoredOnce()
    {
        var matrix = Matrix("tridiagonal", (i, k) => Repeated(i, k) * (1 + 1e-14 * Math.Sin(i)));
        Assert.Equal(3, new RowPacker(matrix, new bool[Rows], matrix.Values).Pack(matrix.Values).Length);
    }

    private static double Repeated(int row, int entry) => entry % 2 == 0 ? -1 - entry : 2.5;

    private static SparseMatrix Matrix(string pattern, Func<int, int, double> value)
    {
        List<int> starts = [0], columns = [];
        List<double> values = [];
        for (var i = 0; i < Rows; i++)
        {
            var row = Patterns[pattern](i);
            columns.AddRange(row);
            values.AddRange(row.Select((_, k) => value(i, k)));
            starts.Add(columns.Count);
        }

        return new(2 * Rows + 1, [.. starts], [.. columns], [.. values]);
    }

    private static unsafe void AssertProducts(
        string pattern, Func<int, bool> skipped, params Func<int, int, double>[] values)
    {
        var matrices = Array.ConvertAll(values, value => Matrix(pattern, value));
        var packer = new RowPacker(
            matrices[0], [.. Enumerable.Range(0, Rows).Select(skipped)], [.. matrices.Select(a => a.Values)]);
        var x = new AlignedVector<double>(matrices[0].ColumnCount);
        for (var j = 0; j < x.Length; j++)
        {
            x.Span[j] = 2 + Math.Cos(j);
        }

        foreach (var a in matrices)
        {
            var y = new AlignedVector<double>(Rows);
            y.Span.Fill(double.NaN);
            packer.Layout.Multiply(packer.Pack(a.Values), x.Start, y.Start, Team.All);
            for (var i = 0; i < Rows; i++)
            {
                var entries = Enumerable.Range(a.RowStarts[i], skipped(i) ? 0 : a.RowStarts[i + 1] - a.RowStarts[i]);
                var terms = entries.Select(k => a.Values[k] * x.Span[a.Columns[k]]).ToArray();
                Assert.Equal(terms.Sum(), y.Span[i], 1e-11 * terms.Sum(Math.Abs));
            }
        }
    }
}
