namespace SchemeGen.Samples.Tests.Manual;

/// <summary>The manual's links lead somewhere, and the README leads to every page.</summary>
public class LinkTests
{
    public static TheoryData<string> Pages => [.. ManualPage.All];

    [Theory]
    [MemberData(nameof(Pages))]
    public void LinksResolve(string path)
    {
        var page = new ManualPage(path);
        Assert.All(page.Links.Select(link => link.Split('#')), parts =>
        {
            var target = parts[0] == "" ? page.FullPath : Path.Combine(Path.GetDirectoryName(page.FullPath)!, parts[0]);
            Assert.True(Path.Exists(target), $"There is no {parts[0]}.");
            Assert.All(parts.Skip(1), anchor => Assert.Contains(anchor, new ManualPage(target).Anchors));
        });
    }

    [Fact]
    public void TheReadmeListsEveryPage() =>
        Assert.Empty(ManualPage.All.Skip(1).Except(new ManualPage("README.md").Links));
}
