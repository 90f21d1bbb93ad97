using System.Globalization;
using SchemeGen.Tests;

namespace SchemeGen.Generator.Tests;

public class CatalogueWeightsTests
{
    private static readonly string[][] Table =
        File.ReadLines(Path.Combine(Checkout.Root, "tests", "SchemeGen.Generator.Tests", "ReferenceWeights.csv"))
            .Select(line => line.Split(',')).ToArray();

    public static TheoryData<string> Names => [.. Table.Skip(1).Select(row => row[0]).Distinct()];

    [Theory]
    [MemberData(nameof(Names))]
    public void AgreeWithSixtyDigitValuesUpToAMillionSteps(string name)
    {
        var steps = Array.ConvertAll(Table[0][2..], int.Parse);
        foreach (var row in Table.Where(row => row[0] == name))
        {
            var values = Array.ConvertAll(row[1..], text => double.Parse(text, CultureInfo.InvariantCulture));
            var alpha = values[0];
            var last = alpha is 0.1 or 1 - 1e-9 or -1 + 1e-9 ? steps[^1] : 1000;
            var weights = Members.Shipped(name).Fill(alpha, last + 2);
            foreach (var (n, expected) in steps.Where(n => n <= last).Zip(values[1..]))
            {
                // Zero has no relative error. A whole alpha leaves a tail of zeros, and near alpha = 1 the weight
                // omega_(p+1) of GNGF-p is 1e-9 times its successor, against which it is then judged.
                var size = Math.Max(Math.Abs(expected), 1e-2 * Math.Abs(weights[n + 1]));
                var floor = double.IsInteger(alpha) ? 1e-25 : 0;
                Members.AssertClose(expected, weights[n], 1e-12 * size + floor, $"alpha = {alpha}, n = {n}");
            }
        }
    }
}
