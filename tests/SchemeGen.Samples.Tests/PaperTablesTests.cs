using SchemeGen.Samples.Tables;
using SchemeGen.Samples.Tables.Papers;

namespace SchemeGen.Samples.Tests;

/// <summary>A quick selection from every table. Some errors in time are checked on coarser meshes.</summary>
public class PaperTablesTests
{
    private static readonly Workspace ShortReferences = new() { MostReferenceSteps = 8192 };
    private static readonly Workspace ShortThirdOrderReferences = new() { MostReferenceSteps = 100 };

    [Fact]
    public void EveryCellOfTheDataBelongsToOneOfThirtyTables()
    {
        Assert.Equal(30, Paper.All.Sum(paper => paper.Tables.Count));
        Assert.Equal([300, 88, 300, 458, 234], Paper.All.Select(paper => Cell.ReadAll(paper.Key).Count));
        Assert.All(Paper.All, paper => Assert.Equal(Cell.ReadAll(paper.Key), paper.Tables.SelectMany(paper.CellsOf)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void ZzjkLinearCaseIsWithinOnePercentOfPrint(int table) => Assert.All(
        Check(Zzjk.Paper, table, _ => true, workspace: new() { Effort = Effort.Quick }).Rows,
        row => Assert.InRange(row.Error!.Value / row.Cell.Printed, 0.99, 1.01));

    [Theory]
    [InlineData(2, "1/128")]
    [InlineData(3, "1/32")]
    [InlineData(4, "1/32")]
    [InlineData(5, "1/32")]
    public void ZzjkLinearCaseOnBicubicElements(int table, string h)
    {
        var result = Check(
            Zzjk.Paper, table, c => c is { Alpha: 0.2, Steps: 32 } && c.Text("m") == "2", c => c with { H = h });

        var row = Assert.Single(result.Rows);
        Assert.Null(row.Note);
        Assert.Equal(1, row.Error!.Value / row.Cell.Printed, 0.01);
    }

    [Theory]
    [InlineData(6, 1)]
    [InlineData(7, 1)]
    [InlineData(8, 3)]
    [InlineData(9, 3)]
    public void ZzjkAllenCahn(int table, int m) => Check(
        Zzjk.Paper, table, c => c.Steps == 32 && c.Number("m") == m, c => c with { H = "1/4" }, ShortReferences);

    [Fact]
    public void LlswzHuxleyInTime() =>
        Check(Llswz.Paper, 1, c => c is { Alpha: 0.5, Steps: 10 }, c => c with { H = "1/32" });

    [Fact]
    public void LlswzHuxleyInSpace() => Check(Llswz.Paper, 2, c => c.Cells <= 10);

    [Fact]
    public void LlswzFisherInTime() =>
        Check(Llswz.Paper, 3, c => c is { Alpha: 0.75, Steps: 5, Scheme: "L1 (2.11)" }, c => c with { H = "1/16" });

    [Fact]
    public void LlswzFisherInSpace() => Check(Llswz.Paper, 4, c => c.Cells == 5);

    [Fact]
    public void AShortenedFisherRunGivesTheErrorOfTheLongOne()
    {
        var table = Llswz.Paper.Tables[3];
        var cell = Llswz.Paper.CellsOf(table).First(c => c.Text("element") == "P2") with { H = "1/3", N = "4000" };

        var ratio = Llswz.ShortenedFisher(cell, new()) / table.Compute(cell, new()).Error;

        Assert.Equal(1, ratio, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ZzjzInTime(int table) => Check(Zzjz.Paper, table, c => c.Steps == 32);

    [Fact]
    public void ZzjzInSpace() =>
        Check(Zzjz.Paper, 4, c => c.Cells <= 8 && c.Number("r") == 1.6, c => c with { N = "400" });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void ZtScalar(int table) => Check(Zt.Paper, table, _ => true);

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public void ZtInSpace(int table) => Check(Zt.Paper, table, c => c is { Alpha: 0.5, Cells: <= 32 });

    [Theory]
    [InlineData(7, "1/128")]
    [InlineData(8, "1/128")]
    [InlineData(9, "1/16")]
    [InlineData(10, "1/16")]
    public void ZtInTime(int table, string h) => Check(
        Zt.Paper, table, c => c is { Alpha: 0.5, Steps: 80 } && c.Text("mu") is null or "-0.5", c => c with { H = h });

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void JzGaussSeidel(int table) =>
        Check(Jz.Paper, table, c => c is { Alpha: 0.8, Steps: 10 }, workspace: ShortThirdOrderReferences);

    [Fact]
    public void OneJacobiCycleIsErraticAndMoreApproachTheDirectErrorFromBelow()
    {
        var errors = JzErrors(table: 1, alpha: 0.2, "M");

        Assert.Contains(Orders(errors["1"]), order => Math.Abs(order - 1) > 0.5);
        Assert.All(["2", "3"], cycles =>
        {
            double[] shares = [.. errors[cycles].Zip(errors["inf"], (error, direct) => error / direct), 1];
            Assert.Equal(shares.Order(), shares);
        });
    }

    [Fact]
    public void RoughDataNeedMoreJacobiCyclesNearTheStart()
    {
        var errors = JzErrors(table: 3, alpha: 0.8, "b");

        Assert.Contains(Orders(errors["0"]), order => order < 0.7);
        Assert.All(errors["6"].Zip(errors["inf"]), pair => Assert.Equal(1, pair.First / pair.Second, 0.08));
    }

    // The errors up to 40 steps, for each value of a parameter.
    private static ILookup<string, double> JzErrors(int table, double alpha, string parameter) =>
        Check(Jz.Paper, table, c => c.Alpha == alpha && c.Steps <= 40, workspace: ShortThirdOrderReferences)
            .Rows.ToLookup(row => row.Cell.Text(parameter) ?? "inf", row => row.Error!.Value);

    private static IEnumerable<double> Orders(IEnumerable<double> errors) =>
        errors.Zip(errors.Skip(1), (coarse, fine) => Math.Log2(coarse / fine));

    private static Reproduction Check(
        Paper paper,
        int number,
        Func<Cell, bool> selected,
        Func<Cell, Cell>? cheaper = null,
        Workspace? workspace = null)
    {
        var table = paper.Tables.Single(t => t.Number == number);
        Cell[] cells = [.. paper.CellsOf(table).Where(selected).Select(cheaper ?? (cell => cell))];

        var result = Reproduction.Of(table, cells, workspace ?? new(), _ => { });

        Assert.NotEmpty(result.Rows);
        Assert.All(result.Rows, row => Assert.True(
            Math.Abs(row.Error.GetValueOrDefault() / row.Cell.Target - 1) <= 0.02,
            $"{row.Cell}: computed {row.Error}, target {row.Cell.Target}. {row.Note}"));
        return result;
    }
}
