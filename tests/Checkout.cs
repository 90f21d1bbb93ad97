namespace SchemeGen.Tests;

/// <summary>Where the sources and the optional public test files are.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>A path in the folder of public files beside the checkout; it need not exist.</summary>
    public static string Shared(string relative) => Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SchemeGen.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
