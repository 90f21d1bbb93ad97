using System.Globalization;

namespace SchemeGen.Tests.Stepping;

/// <summary>A folder of Fixtures: a checkpoint for each case, and its answer as a row of answers.csv.</summary>
internal sealed class StoredRuns(string format)
{
    private readonly string folder =
        Path.Combine(Checkout.Root, "tests", "SchemeGen.Tests", "Stepping", "Fixtures", format);

    private string Answers => Path.Combine(folder, "answers.csv");

    public string PathOf(string name) => Path.Combine(folder, $"{name}.checkpoint");

    public double[] AnswerOf(string name) => Array.ConvertAll(
        File.ReadLines(Answers).Select(line => line.Split(',')).Single(row => row[0] == name)[1..],
        x => double.Parse(x, CultureInfo.InvariantCulture));

    public void AddAnswer(string name, double[] answer) => File.AppendAllText(
        Answers, $"{name},{string.Join(',', answer.Select(x => x.ToString(CultureInfo.InvariantCulture)))}\n");
}
