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
