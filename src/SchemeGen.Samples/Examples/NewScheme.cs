using SchemeGen.Numerics;
using SchemeGen.Plots;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// BDF2 plus half of the term that BDF3 adds: the numerical differentiation formula NDF2, made fractional.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/6)^alpha")]
[CorrectionExponents("k*alpha", Count = 4)]
internal sealed partial class Ndf2;

/// <summary>What a new scheme is worth, beside two known ones, on D^alpha u = -u with u(0) = 1.</summary>
internal static class NewScheme
{
    public static void Run(string folder)
    {
        const double alpha = 0.8;
        var relaxation = new FractionalOde(alpha, initial: 1.0, (t, u) => -u);
        var exact = MittagLeffler.Evaluate(alpha, z: -1.0);

        var study = new ConvergenceStudy(32, 64, 128, 256, 512, 1024);
        var regions = new List<StabilityRegion>();
        foreach (var scheme in new Scheme[] { new Ndf2(), new Fbdf2(), new Fbdf3() })
        {
            var region = new StabilityRegion(scheme, alpha);
            var angle = double.RadiansToDegrees(region.SectorAngle);
            Console.WriteLine($"{scheme.Name}: order {scheme.Order}, stable for |arg lambda| > {angle:F1} degrees");
            regions.Add(region);
            study = study.With(scheme, relaxation, end: 1, u => u[0] - exact);
        }

        Console.Write(study);
        File.WriteAllText(Path.Combine(folder, "new-scheme.csv"), study.ToCsv());
        Picture.Panels(columns: 2, Picture.Convergence(study), Picture.Stability(regions))
            .Save(Path.Combine(folder, "new-scheme.png"));
    }
}
