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

    [Fact]
    public void AFailureDoesNotReachTheNextLoop()
    {
        var visited = 0;
        for (var round = 0; round < 200; round++)
        {
            Assert.Throws<FormatException>(() => Team.All.For(64, 1, (_, _, _) => throw new FormatException()));
            Team.All.For(64, 1, (start, end, _) => Interlocked.Add(ref visited, end - start));
        }

        Assert.Equal(200 * 64, visited);
    }

    [Fact]
    public void LoopsOfSeveralCallersNeverShareAWorkerNumber() => Parallel.For(0, 3, seed =>
    {
        var random = new Random(seed);
        for (var round = 0; round < 20_000; round++)
        {
            var (team, count) = (new Team(random.Next(1, 9)), random.Next(1, 40));
            var (sums, busy) = (new int[team.Threads], new int[team.Threads]);
            team.For(count, random.Next(1, 4), (start, end, worker) =>
            {
                Assert.Equal(1, Interlocked.Increment(ref busy[worker]));
                sums[worker] += end * end - start * start;
                Interlocked.Decrement(ref busy[worker]);
            });
            Assert.Equal(count * count, sums.Sum());
        }
    });

    private readonly struct InverseSquares : IRangeSum
    {
        public double Run(int start, int end, int worker) =>
            Enumerable.Range(start + 1, end - start).Sum(k => 1 / ((double)k * k));
    }
}
