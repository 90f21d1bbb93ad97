using SchemeGen.Numerics;

namespace SchemeGen.Tests.Numerics;

public class TeamTests
{
    [Theory]
    [InlineData(0, 8)]
    [InlineData(1, 8)]
    [InlineData(1000, 8)]
    [InlineData(100_003, 64)]
    public void EveryIndexIsVisitedOnce(int count, int grain)
    {
        var visits = new int[count];
        for (var round = 0; round < 50; round++)
        {
            Team.All.For(count, grain, (start, end, _) =>
            {
                Assert.Equal(0, start % grain);
                for (var i = start; i < end; i++)
                {
                    visits[i]++;
                }
            });
        }

        Assert.All(visits, visited => Assert.Equal(50, visited));
    }

    [Fact]
    public void ASumIsTheSameForAnyNumberOfThreads()
    {
        var parallel = Team.All.Sum(1_000_000, 100, new InverseSquares());
        Assert.Equal(Team.Serial.Sum(1_000_000, 100, new InverseSquares()), parallel);
        Assert.Equal(Math.PI * Math.PI / 6 - 1e-6, parallel, 1e-12);
    }

    [Fact]
    public void AnExceptionOnAnyThreadReachesTheCaller() => Assert.Throws<FormatException>(() =>
        Team.All.For(1000, 10, (_, end, _) => _ = end == 1000 ? throw new FormatException() : 0));

    private readonly struct InverseSquares : IRangeSum
    {
        public double Run(int start, int end, int worker) =>
            Enumerable.Range(start + 1, end - start).Sum(k => 1 / ((double)k * k));
    }
}
