using SchemeGen.Numerics;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>D^0.5 u = -u with u(0) = 1, whose solution is a Mittag-Leffler function.</summary>
internal static class Relaxation
{
    public static void Run()
    {
        var relaxation = new FractionalOde(alpha: 0.5, initial: 1.0, (t, u) => -u);
        var exact = MittagLeffler.Evaluate(alpha: 0.5, z: -1.0);

        Console.WriteLine(new ConvergenceStudy(32, 64, 128, 256, 512)
            .With(new Fbdf2(), relaxation, end: 1, u => u[0] - exact)
            .With(new CorrectedBdf3(), relaxation, end: 1, u => u[0] - exact));
    }
}
