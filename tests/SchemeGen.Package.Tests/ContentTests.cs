using System.IO.Compression;
using System.Text.RegularExpressions;

namespace SchemeGen.Tests;

/// <summary>A package makes sense outside the checkout.</summary>
[Collection(nameof(PackedPackage))]
public class ContentTests(PackedPackage package)
{
    [Fact]
    public void TheReadmeNamesOnlyPagesThatArePacked()
    {
        using var core = package.Open("SchemeGen");
        var readme = Read(core, "README.md");
        var pages = Regex.Matches(readme, @"`(docs/[^`]+)`");

        Assert.DoesNotMatch(@"\]\((?!https:)", readme);
        Assert.NotEmpty(pages);
        Assert.All(pages, page => Assert.NotNull(core.GetEntry(page.Groups[1].Value)));
    }

    [Fact]
    public void ThePlotsTakeOneVersionOfTheCoreAndBringTheLicenceOfTheFont()
    {
        using var plots = package.Open("SchemeGen.Plots");

        Assert.Contains($"id=\"SchemeGen\" version=\"[{package.Version}]\"", Read(plots, "SchemeGen.Plots.nuspec"));
        Assert.Contains("SIL OPEN FONT LICENSE Version 1.1", Read(plots, "THIRD-PARTY-NOTICES.txt"));
        Assert.DoesNotMatch(@"\]\((?!https:)", Read(plots, "README.md"));
    }

    private static string Read(ZipArchive archive, string name)
    {
        using var reader = new StreamReader(archive.GetEntry(name)!.Open());
        return reader.ReadToEnd();
    }
}
