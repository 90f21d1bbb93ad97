using SchemeGen.Tests;
using SchemeGen.Tests.Files;
using SkiaSharp;

namespace SchemeGen.Plots.Tests;

public class SavingTests
{
    private static readonly Picture Line = Picture.Curves([("line", [0, 1], [-0.5, 0.5])]);

    [Theory]
    [InlineData("<script>alert(\"a\")</script> & ]]>"), InlineData("α → Ω, µ fi -> L²"), InlineData("误差 🙂")]
    public void LabelsStayTextInAnSvg(string label)
    {
        var curves =
            Picture.Curves([($"{label}甲", [0, 1], [0, 1]), ($"{label}乙", [0, 1], [1, 0])]) with { XLabel = label };
        var picture = Picture.Panels(1, curves) with { Title = $"{label}!" };

        Assert.Subset(
            picture.Texts().ToHashSet(), new HashSet<string> { label, $"{label}!", $"{label}甲", $"{label}乙" });
        Assert.Empty(picture.Svg().All("script"));
    }

    [Fact]
    public void NothingIsDrawnTwice()
    {
        var region = Picture.Stability(new StabilityRegion(new Schemes.Fbdf2(), alpha: 0.5));

        Assert.All([Line, region], picture => Assert.Single((picture with { Title = "once" }).Texts(), "once"));
    }

    [Fact]
    public void APngShowsItsText()
    {
        static int Ink(string title)
        {
            using var png = (Line with { Title = title }).Png();
            return png.Pixels.Count(pixel => pixel != SKColors.White);
        }

        Assert.InRange(Ink("αβγδ MMMM") - Ink("."), 300, 1500);
    }

    [Fact]
    public void NumbersDoNotDependOnTheCulture()
    {
        var invariant = Line.Texts();
        using var culture = new CultureScope("de-DE");

        Assert.Contains("−0.4", invariant);
        Assert.Equal(invariant, Line.Texts());
    }

    [Theory]
    [InlineData(0, 4e-7, "2.0×10⁻⁷"), InlineData(0, 4e12, "2.0×10¹²"), InlineData(1000, 1000.004, "1000.0020")]
    public void TicksHaveTheDigitsThatTellThemApart(double from, double to, string tick) =>
        Assert.Contains(tick, (Picture.Curves([("a", [from, to], [0, 1])]) with { Width = 700 }).Texts());

    [Theory]
    [InlineData(4, "3.0"), InlineData(90, "2×10¹"), InlineData(1e4, "10³")]
    public void ALogarithmicAxisHasTicksHoweverShortItIs(double end, string tick) =>
        Assert.Contains(tick, Picture.Curves([("a", [1.5, end], [20, 90])], logX: true).Texts());

    [Fact]
    public void AWiderFontCannotCutOffALegend() => Assert.All(
        Picture.Curves([("a", [0, 1], [0, 1]), ("b", [0, 1], [1, 2])]).Svg().All("text"),
        text => Assert.DoesNotContain(text.Ancestors(), group => group.Attribute("clip-path") is not null));

    [Fact]
    public void ThePixelsAreTheSizeTimesTheScale()
    {
        using var png = Picture.Panels(2, Line, Line, Line with { Height = 450 }).Png(scale: 0.5);

        Assert.Equal((520, 450), (png.Width, png.Height));
    }

    [Fact]
    public void AFailureLeavesTheOldFile()
    {
        using var folder = new ScratchFolder();
        Line.Save(folder["a.SVG"]);
        var old = File.ReadAllText(folder["a.SVG"]);

        var cramped = Picture.Panels(3, Line, Line, Line) with { Width = 300 };

        Assert.Contains(
            "100 by 400", Assert.Throws<InvalidOperationException>(() => cramped.Save(folder["a.SVG"])).Message);
        Assert.Equal(old, File.ReadAllText(folder["a.SVG"]));
        Assert.Equal(["a.SVG"], folder.FileNames);
    }

    [Fact]
    public void BadNamesSizesAndTextAreRefused()
    {
        static string Refusal(Action action) => Assert.ThrowsAny<ArgumentException>(action).Message;

        Assert.Contains("'errors.pdf'", Refusal(() => Line.Save("errors.pdf")));
        Assert.Contains("scale must be between 0.5 and 8", Refusal(() => Line.Save("a.png", scale: 100)));
        Assert.Contains("Width must be between 200 and 4000, but it is 0", Refusal(() => _ = Line with { Width = 0 }));
        Assert.Contains("U+0001", Refusal(() => _ = Line with { Title = "a\u0001" }));
        Assert.Contains("5200 by 400", Refusal(() => Picture.Panels(10, Enumerable.Repeat(Line, 10))));
    }
}
