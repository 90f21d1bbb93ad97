using System.CommandLine;
using System.Globalization;
using SchemeGen.Samples.Commands;
using SchemeGen.Samples.Tables;

namespace SchemeGen.Samples.Tests;

public class TablesCommandTests
{
    [Theory]
    [InlineData("There is no paper 'zzz'. The papers are zzjk, llswz, zzjz, zt, jz.", "zzz")]
    [InlineData("The paper zzjk has no table '1'. Its tables of errors are 2 to 9.", "zzjk", "1")]
    [InlineData("The paper zt has no table 'two'. Its tables of errors are 1 to 10.", "ZT", "two", "--csv")]
    [InlineData("--quick and --full exclude each other; give one of them.", "zt", "1", "--quick", "--full")]
    public void BadArgumentsAreRefused(string message, params string[] args)
    {
        var run = Invocation.Of(["tables", .. args]);

        Assert.Equal((1, "", message), (run.ExitCode, run.Output, run.Error.Trim()));
    }

    [Fact]
    public void CsvIsAloneOnStandardOutputInAnyCulture()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            var run = Invocation.Of("tables", "zt", "1", "--csv");

            var lines = run.Output.TrimEnd().Split(Environment.NewLine);
            Assert.Equal((0, 46), (run.ExitCode, lines.Length));
            Assert.Equal("table,scheme,alpha,params,n,h,printed,computed", lines[0]);
            Assert.Matches(@"^1,BE,0\.1,nu=-0\.1,20,,2\.7636E-03,2\.763\d+e-03$", lines[1]);
            Assert.All(lines, line => Assert.Equal(8, line.Split(',').Length));
            Assert.Contains("45 of 45 cells are within 2%", run.Error);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void TheTableShowsBothErrorsWithTheirOrders()
    {
        var run = Invocation.Of("tables", "zt", "3");

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@" 40 \W+ 1\.1760E-03 \W+ 1\.02 \W+ 1\.176e-03 \W+ 1\.02 ", run.Output);
    }

    [Theory]
    [InlineData(1.019, 0)]
    [InlineData(1.021, 1)]
    [InlineData(0.979, 1)]
    [InlineData(double.NaN, 1)]
    public void TheExitCodeTellsOfAMiss(double factor, int exitCode)
    {
        var run = WithTable((cell, _) => new(cell.Target * (cell.Steps == 320 ? factor : 1)));

        Assert.Equal((exitCode, exitCode == 1), (run.ExitCode, run.Output.Contains("MISS 4,FBDF22,0.1,nu=-0.1,320,")));
    }

    [Fact]
    public void APrintedValueThatTheRecomputationMissesIsNotATarget()
    {
        var run = WithTable((cell, _) => new(cell.Printed));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("MISS 4,FBDF22,0.1,nu=-0.1,2560,,1.3361E-08: 1.336e-08 is +24.01% off 1.077e-08", run.Output);
    }

    [Fact]
    public void AFailedRunIsAMissAndTheOtherCellsAreKept()
    {
        var run = WithTable((cell, _) =>
            cell.Steps == 160 ? throw new ConvergenceException("It blew up.") : new(cell.Target));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("It blew up.", run.Output);
        Assert.Contains("36 of 45 cells", run.Output);
    }

    [Fact]
    public void AReductionIsMarkedAndFullTurnsItOff()
    {
        static Computed Compute(Cell cell, Workspace workspace) =>
            new(cell.Target, workspace.Effort == Effort.Full ? null : "Cheaper.");

        Assert.Contains("*2.784e-06", WithTable(Compute).Output);
        Assert.Contains("Cheaper.", WithTable(Compute, "--csv").Error);
        Assert.DoesNotContain("*", WithTable(Compute, "--full").Output);
    }

    [Fact]
    public void QuickCellsAreMarked()
    {
        var run = Invocation.Of("tables", "zzjk", "4", "--quick");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("* 25 cells with h = 1/128 are reduced", run.Output);
    }

    [Fact]
    public void ASharedResultIsComputedOnce()
    {
        var count = 0;

        WithTable((cell, workspace) => new(workspace.Shared(cell.Alpha, () => Interlocked.Increment(ref count))));

        Assert.Equal(3, count);
    }

    // The cells of ZT Table 4, some of which differ from print, computed by a stand-in.
    private static Invocation WithTable(Func<Cell, Workspace, Computed> compute, params string[] args)
    {
        var paper = new Paper("zt", "", new PaperTable(4, "", compute));
        return Invocation.Of(terminal => new RootCommand { TablesCommand.Create(terminal, [paper]) }
            .Parse(["tables", .. args])
            .Invoke(new() { EnableDefaultExceptionHandler = false }));
    }
}
