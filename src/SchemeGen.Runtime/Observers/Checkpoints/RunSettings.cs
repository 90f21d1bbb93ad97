namespace SchemeGen.Stepping;

/// <summary>All that decides the numbers of a run.</summary>
/// <param name="Scheme">The scheme.</param>
/// <param name="System">The system in space.</param>
/// <param name="Grid">The times.</param>
/// <param name="Options">The caller's options.</param>
/// <param name="Tempering">The rate of a tempered derivative.</param>
/// <param name="Corrections">The number of starting weights, once the stepper is set up.</param>
/// <param name="StartingValue">Writes the caller's starting value at a time, if the problem has any.</param>
internal sealed record RunSettings(
    Scheme Scheme,
    Semidiscrete System,
    TimeGrid Grid,
    SolveOptions Options,
    double Tempering,
    int Corrections,
    Action<double, double[]>? StartingValue)
{
    /// <summary>The function whose change of sign ends the run, if the problem has one.</summary>
    public Func<double, double[], double>? StopWhen { get; init; }

    /// <inheritdoc cref="NewtonPolicy.ExpectedSizes"/>
    public double[]? ExpectedSizes { get; init; }

    /// <summary>An error that Newton's method may leave in the current step, if that is above its tolerance.</summary>
    public Func<double>? NewtonAllowance { get; init; }

    /// <summary>Whether the run keeps enough to give the solution at any time.</summary>
    public bool IsDense { get; init; } = Options.KeepEveryStep;

    /// <summary>The derivative of each group of unknowns, in words.</summary>
    public string Derivatives =>
        string.Join("; ", System.Groups.Select(group => Invariant($"{group.Derivative} on {group.Length}")));

    /// <summary>The run term by term, with what is simplest to tell first.</summary>
    public Description Describe()
    {
        var terms = System.Groups.SelectMany(group => group.Derivative.Terms).ToArray();
        double[] left =
        [
            .. terms.SelectMany(term => new[] { term.Coefficient, term.Alpha }),
            .. System.Groups.SelectMany(group => new double[] { group.Length, group.Derivative.Terms.Length }),
        ];
        var run = new Description(isField: false);
        run.Add("the scheme", Scheme.Name);
        run.Add("the number of unknowns", System.Size);
        run.Add("the derivative", Fingerprint.OfEach(left), Derivatives);
        run.Add("the tempering", Fingerprint.OfEach([Tempering]), Invariant($"{Tempering}"));
        AddTimes(run);
        run.AddScheme(Scheme, terms.Select(term => term.Alpha));
        AddOptions(run);

        var description = System.Describe();
        description.Facts.InsertRange(0, run.Facts);
        foreach (var term in System.Groups.SelectMany(group => group.Derivative.Moving))
        {
            description.Signals.Add(Signal.Of("the variable order", 1, (_, t) => term.Order(t)));
        }

        AddStartingValues(description);
        return description;
    }

    private void AddTimes(Description run)
    {
        run.Add("the number of steps", Grid.StepsInWords);
        run.Add("the start", OfTimes([Grid.Start]), Invariant($"{Grid.Start}"));
        run.Add("the end", OfTimes([Grid.End]), Invariant($"{Grid.End}"));
        run.Add("the grid", Grid.IsUniform ? "uniform" : "not uniform");
        run.Add(
            "a time of the grid",
            Fingerprint.OfLogarithms(
                Grid.IsUniform || Grid.IsAdaptive ? 0 : Grid.Steps, n => Grid.Elapsed((int)n + 1)));
        if (Grid.Tolerance is { } tolerance)
        {
            double[] breakpoints = [.. Options.Breakpoints.Distinct().Order()];
            run.Add("the tolerance", tolerance);
            run.Add("the number of breakpoints", breakpoints.Length);
            run.Add("a breakpoint", OfTimes(breakpoints));
            run.Add(nameof(Options.LongestStep), (object?)Options.LongestStep ?? "unset");
        }

        double[] outputs = [.. Options.OutputTimes.Distinct().Order()];
        run.Add(nameof(Options.KeepEveryStep), Options.KeepEveryStep);
        run.Add("the number of output times", outputs.Length);
        run.Add("an output time", OfTimes(outputs));
    }

    // What counts is the time since the start, but a time is rounded relative to itself.
    private Fingerprint OfTimes(double[] times)
    {
        var fingerprint = new Fingerprint(times.Length, 1);
        for (var i = 0; i < times.Length; i++)
        {
            fingerprint.Add(i, 0, times[i], times[i] - Grid.Start + 1e-5 * Math.Abs(times[i]));
        }

        return fingerprint;
    }

    private void AddOptions(Description run)
    {
        run.Add("the number of starting weights", Corrections);
        run.Add(nameof(Scheme.CorrectionCount), (object?)Scheme.CorrectionCount ?? "unset");
        run.Add("the linearisation", Options.Linearisation);
        run.Add(nameof(Options.LagFirstStep), Options.LagFirstStep);
        run.Add(nameof(Options.NewtonTolerance), (object?)Options.NewtonTolerance ?? "unset");
        run.Add("StopWhen", StopWhen is null ? "unset" : "set");
        run.Add("the history", Options.History);
        run.Add(nameof(Options.HistoryTolerance), Options.HistoryTolerance);
    }

    private void AddStartingValues(Description description)
    {
        var count = StartingValue is null ? 0 : Corrections;
        description.Add("the number of given starting values", count);
        for (var n = 1; n <= count; n++)
        {
            var u = new double[System.Size];
            try
            {
                StartingValue!(Grid[n], u);
            }
            catch (Exception)
            {
                Array.Fill(u, double.NaN);
            }

            description.AddState(Invariant($"starting value {n}"), u);
        }
    }
}
