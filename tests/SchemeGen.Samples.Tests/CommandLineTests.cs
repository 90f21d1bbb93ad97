using System.Globalization;
using System.Text.RegularExpressions;
using SchemeGen.Samples.Commands;
using SchemeGen.Samples.Examples;

namespace SchemeGen.Samples.Tests;

public class CommandLineTests
{
    [Fact]
    public void HelpListsEverySample()
    {
        var help = Invocation.Of("--help");

        Assert.Equal(0, help.ExitCode);
        Assert.All(Example.All, example => Assert.Contains($"  {example.Name} ", help.Output));
    }

    [Fact]
    public void AnUnknownCommandIsNamed()
    {
        var run = Invocation.Of("tabels");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("'tabels'", run.Error);
    }

    [Fact]
    public void TheMainJobShowsOrderOneWithoutCorrectionsAndTwoWithThem()
    {
        var run = Invocation.Of(terminal =>
        {
            MainJob.Run(terminal, cells: 4);
            return 0;
        });

        var lastRow = run.Output.Split('\n').Single(line => line.Contains(" 512 "));
        double[] figures =
            [.. Regex.Matches(lastRow, @"\d[-\d.e]*").Select(m => double.Parse(m.Value, CultureInfo.InvariantCulture))];
        Assert.Equal(1, figures[2], 0.05);
        Assert.Equal(2, figures[4], 0.15);
        Assert.InRange(figures[3], 0, 1e-6);
        Assert.DoesNotContain("%", run.Output);
    }
}
