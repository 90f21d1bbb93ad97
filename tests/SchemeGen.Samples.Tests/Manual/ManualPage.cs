using System.Text.RegularExpressions;
using SchemeGen.Tests;

namespace SchemeGen.Samples.Tests.Manual;

/// <summary>A Markdown file of the manual, by its path in the checkout.</summary>
internal sealed class ManualPage(string path)
{
    private const string Fenced = @"^ *```(?<language>\w*)\n(?<code>.*?)^ *```$";

    public static IEnumerable<string> All => Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
        .Select(file => $"docs/{Path.GetFileName(file)}").Order().Prepend("README.md");

    public string FullPath { get; } = Path.Combine(Checkout.Root, path);

    public string Text => File.ReadAllText(FullPath).ReplaceLineEndings("\n");

    /// <summary>The targets of its links and images that are not web addresses.</summary>
    public IEnumerable<string> Links => Regex.Matches(Regex.Replace(Prose, "`[^`\n]*`", ""), @"\]\(([^)\s]+)\)")
        .Select(match => match.Groups[1].Value).Where(target => !target.Contains(':'));

    /// <summary>The anchors of its headings, as GitHub makes them.</summary>
    public IEnumerable<string> Anchors => Regex.Matches(Prose, "^#+ (.*)$", RegexOptions.Multiline)
        .Select(match => Regex.Replace(match.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    private string Prose => Regex.Replace(Text, Fenced, "", RegexOptions.Multiline | RegexOptions.Singleline);

    public string[] Blocks(string language) =>
    [
        .. Regex.Matches(Text, Fenced, RegexOptions.Multiline | RegexOptions.Singleline)
            .Where(match => match.Groups["language"].Value == language).Select(match => match.Groups["code"].Value),
    ];
}
