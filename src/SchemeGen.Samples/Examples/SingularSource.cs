using SchemeGen.Numerics;
using SchemeGen.Plots;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// D^alpha u = -u + g with the unbounded solution t^nu: Example 4.1 of Zhou and Tian, "Two time-stepping schemes for
/// sub-diffusion equations with singular source terms".
/// </summary>
internal static class SingularSource
{
    public static void Run(string folder)
    {
        const double alpha = 0.5, nu = -0.3;
        var factor = Special.Gamma(nu + 1) / Special.Gamma(nu + 1 - alpha);
        var problem = new FractionalOde(alpha, initial: 0.0, (t, u) => -u)
        {
            Forcing = factor * Forcing.Power(nu - alpha) + Forcing.Power(nu),
        };

        // Fbdf2 samples the source and hardly converges. The other two integrate it first, and keep their orders.
        var study = new ConvergenceStudy(20, 40, 80, 160, 320, 640)
            .With(new Fbdf2 { CorrectionCount = 0 }, problem, end: 1, u => u[0] - 1)
            .With(new Glbe(), problem, end: 1, u => u[0] - 1)
            .With(new Fbdf22(), problem, end: 1, u => u[0] - 1);

        Console.Write(study);
        File.WriteAllText(Path.Combine(folder, "singular-source.csv"), study.ToCsv());
        Picture.Convergence(study, orders: [1, 2]).Save(Path.Combine(folder, "singular-source.png"));
    }
}
