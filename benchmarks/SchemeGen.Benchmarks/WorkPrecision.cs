using System.Diagnostics;
using System.Globalization;
using SchemeGen.Plots;

namespace SchemeGen.Benchmarks;

/// <summary>A picture of the error of a workload against its time. Each point is a process of its own.</summary>
/// <param name="reference">The result without an error in time.</param>
/// <param name="quantity">What that result is.</param>
internal abstract class WorkPrecision(double reference, string quantity) : Benchmark
{
    // A result is printed to this digit, and a smaller error is shown as that.
    private const double Digit = 1e-10;

    /// <inheritdoc/>
    public sealed override void Run(Arguments arguments)
    {
        var curves = new List<(string, IEnumerable<double>, IEnumerable<double>)>();
        foreach (var (name, runs) in Curves(arguments))
        {
            var points = runs.Select(run => (run.Seconds, Error: Math.Max(Math.Abs(run.Result - reference), Digit)))
                .ToList();
            Console.WriteLine(
                $"  {name}: {string.Join(", ", points.Select(at => Invariant($"{at.Error:G2} in {at.Seconds} s")))}");
            curves.Add((name, points.Select(at => at.Seconds), points.Select(at => at.Error)));
        }

        var picture = Picture.Curves(curves, logX: true, logY: true);
        (picture with { XLabel = "seconds", YLabel = $"error in {quantity}" }).Save(arguments.Words[^1]);
    }

    /// <summary>The name and the runs of each curve.</summary>
    protected abstract IEnumerable<(string Name, IEnumerable<(double Seconds, double Result)> Runs)> Curves(
        Arguments arguments);

    // The median of three runs of a program that prints "result X seconds S"; by default, of this one.
    private static (double, double) Measure(string words, string? program = null) =>
        Enumerable.Range(0, 3).Select(_ =>
        {
            var start = new ProcessStartInfo(program ?? Environment.ProcessPath!, words.Split(' '));
            start.RedirectStandardOutput = true;
            using var process = Process.Start(start)!;
            return process.StandardOutput.ReadToEnd().Split(' ') is ["result", var result, "seconds", var seconds]
                ? (double.Parse(
                    seconds, CultureInfo.InvariantCulture), double.Parse(result, CultureInfo.InvariantCulture))
                : throw new ArgumentException($"'{start.FileName} {words}' gave no result.");
        }).Order().ElementAt(1);

    private static IEnumerable<(double, double)> Series(string words, string values, string? program = null) =>
        values.Split(' ').Select(value => Measure(words.Replace("#", value, StringComparison.Ordinal), program));

    // CVODE at a tolerance of 1e-13 confirms the reference to 6e-10.
    private sealed class OfBrusselator() : WorkPrecision(1.3367236853, "x(200)")
    {
        public override string Usage => "brusselator-precision PEER PICTURE";

        public override string Summary => "Draws error against warm time, beside the compiled peers/brusselator.c.";

        protected override IEnumerable<(string, IEnumerable<(double, double)>)> Curves(Arguments arguments) =>
            arguments.Words is not [var peer, _] ? throw new ArgumentException("Give the peer and the picture.") :
            [
                ("SchemeGen, 1e-2 to 1e-8", Series("brusselator 200 # --warm", "1e-2 1e-4 1e-6 1e-8")),
                ("CVODE, 1e-5 to 1e-13", Series("200 #", "1e-5 1e-7 1e-9 1e-11 1e-13", peer)),
            ];
    }

    // Dg5 and Dg7 to tolerances from 1e-6 to 1e-9 agree on the reference, and Fbdf2 converges to it.
    private sealed class OfAllenCahn() : WorkPrecision(0.3627279378, "the norm at t = 1")
    {
        public override string Usage => "allen-cahn-precision PEER-SECONDS PEER-RESULT PICTURE";

        public override string Summary => "Draws the error in time against the time, beside one run of DOLFINx.";

        protected override IEnumerable<(string, IEnumerable<(double, double)>)> Curves(Arguments arguments) =>
            arguments.Words.Length != 3 ? throw new ArgumentException("Give the peer's run and the picture.") :
            [
                ("to a tolerance, 1e-2 to 1e-6", Series("allen-cahn-tolerance 256 #", "1e-2 1e-4 1e-5 1e-6")),
                ("Fbdf2, 64 to 4096 steps", Series("allen-cahn-default 256 #", "64 256 1024 4096")),
                ("Fbdf2 tuned, 64 to 4096 steps", Series("allen-cahn 256 #", "64 256 1024 4096")),
                ("DOLFINx, 1024 steps", [(arguments.Real(0), arguments.Real(1))]),
            ];
    }
}
