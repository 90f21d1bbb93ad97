using System.Runtime.Versioning;
using SchemeGen.Numerics;

namespace SchemeGen.Tests.Numerics;

public class AtomicFileTests
{
    [Fact]
    public void TheOldContentsStayUntilTheNewAreComplete()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["u.csv"], "old");

        AtomicFile.WriteText(folder["u.csv"], writer =>
        {
            writer.WriteLine("new");
            writer.Flush();
            Assert.Equal("old", File.ReadAllText(folder["u.csv"]));
        });

        Assert.Equal("new\n"u8.ToArray(), File.ReadAllBytes(folder["u.csv"]));
        Assert.Equal(["u.csv"], folder.FileNames);
    }

    [Fact]
    public void AFailedWriteLeavesNoTrace()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["u.csv"], "old");

        Assert.Throws<TimeoutException>(() => AtomicFile.Write(folder["u.csv"], stream =>
        {
            stream.WriteByte(1);
            throw new TimeoutException();
        }));

        Assert.Equal("old", File.ReadAllText(folder["u.csv"]));
        Assert.Equal(["u.csv"], folder.FileNames);
    }

    [SkippableTheory]
    [InlineData(UnixFileMode.UserRead | UnixFileMode.UserWrite)]
    [InlineData(UnixFileMode.UserRead | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)]
    [UnsupportedOSPlatform("windows")]
    public void TheModeIsKept(UnixFileMode mode)
    {
        Skip.If(OperatingSystem.IsWindows());
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["u.csv"], "old");
        File.SetUnixFileMode(folder["u.csv"], mode);

        AtomicFile.WriteText(folder["u.csv"], writer => writer.Write("new"));
        Assert.Equal(mode, File.GetUnixFileMode(folder["u.csv"]));

        File.WriteAllText(folder["staged"], "newer");
        AtomicFile.Replace(folder["staged"], folder["u.csv"]);
        Assert.Equal((mode, "newer"), (File.GetUnixFileMode(folder["u.csv"]), File.ReadAllText(folder["u.csv"])));
        Assert.True(Folder.Flush(folder[""]));
    }

    [SkippableFact]
    public void LinksAreFollowedEvenToAFileThatDoesNotExistYet()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["disk/runs"]);
        Directory.CreateSymbolicLink(folder["runs"], "disk/runs");
        File.CreateSymbolicLink(folder["disk/runs/latest"], "../u.csv");
        File.CreateSymbolicLink(folder["link"], "runs/latest");

        AtomicFile.WriteText(folder["link"], writer => writer.Write("new"));
        Assert.Equal("new", File.ReadAllText(folder["disk/u.csv"]));

        File.WriteAllText(folder["staged"], "newer");
        AtomicFile.Replace(folder["staged"], folder["link"]);
        Assert.Equal("newer", File.ReadAllText(folder["disk/u.csv"]));
        Assert.Equal("runs/latest", new FileInfo(folder["link"]).LinkTarget);
        Assert.Equal(["link"], folder.FileNames);

        File.CreateSymbolicLink(folder["loop"], "loop");
        Assert.Contains("a loop", Assert.Throws<IOException>(() => AtomicFile.Write(folder["loop"], null)).Message);
    }

    [Fact]
    public void AFileInUseIsTriedAgainBriefly()
    {
        var (inUse, attempts, waited) = (new IOException("in use", unchecked((int)0x80070020)), 0, 0);

        AtomicFile.WhileInUse(() => _ = ++attempts < 3 ? throw inUse : 0, _ => { });
        Assert.Throws<IOException>(() => AtomicFile.WhileInUse(() => throw inUse, pause => waited += pause));
        Assert.Throws<IOException>(() => AtomicFile.WhileInUse(() => throw new IOException(), _ => Assert.Fail()));

        Assert.Equal(3, attempts);
        Assert.InRange(waited, 500, 2000);
    }

    [Fact]
    public void MissingFoldersAreCreatedAndAFolderIsNotReplaced()
    {
        using var folder = new ScratchFolder();

        AtomicFile.WriteText(folder["run/u.csv"], writer => writer.Write("new"));
        var error = Assert.Throws<IOException>(() => AtomicFile.Write(folder["run"], _ => { }));

        Assert.Contains("names a folder", error.Message);
        Assert.Equal("new", File.ReadAllText(folder["run/u.csv"]));
    }
}
