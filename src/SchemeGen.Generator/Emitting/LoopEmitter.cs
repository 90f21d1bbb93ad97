using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the loops of a scheme that solves for one value, and the known side of each equation.</summary>
/// <param name="code">Where the members go.</param>
/// <param name="freeName">Finds a name for a private member.</param>
/// <param name="isShifted">Whether the equation is imposed before the end of the step.</param>
internal sealed class LoopEmitter(CodeWriter code, Func<string, string> freeName, bool isShifted)
{
    private const string Advance = "protected override void Advance<TStepper>(ref TStepper step)";
    private const string Plain = "w0 * row[b] - row.Past";

    private string Equation => isShifted
        ? "Step n solves M (w0 (u^n - b) + past) = (1 - theta) f^n + theta f^(n-1) + g(t*), where b is the baseline "
            + "and f = R - K u."
        : "Step n solves M (w0 (u^n - b) + past) + K u^n = R(t_n, u^n) + g(t_n), where b is the baseline.";

    /// <summary>Writes the loop of a scheme that treats its start like every other step.</summary>
    public void EmitPlain()
    {
        code.InheritDoc();
        PlainSteps(Advance);
    }

    public void Emit(ConvolutionPlan plan)
    {
        if (plan.IntegratedSource is var (times, stencil))
        {
            IntegratedSource(times, stencil);
        }
        else if (plan.ListedCorrections.Length > 0)
        {
            ListedCorrections(plan.ListedCorrections, isAveraged: plan.Averaging is not null);
        }
        else if (plan.Averaging is not null)
        {
            Averaged();
        }
        else if (plan.CorrectionExponents.Length > 0)
        {
            StartingWeights(plan.CorrectionExponents.Length);
        }
        else if (plan.InitialCorrections.Length > 0)
        {
            InitialCorrections(plan);
        }
        else
        {
            EmitPlain();
        }
    }

    private void StartingWeights(int count)
    {
        int[] steps = [.. Enumerable.Range(1, count)];
        code.InheritDoc();
        code.Block(Advance, () =>
        {
            code.Comment(Equation);
            code.Comment("Starting weights, if the run uses any, add to the past. The steps they couple are done.");
            code.Block(
                "if (step.Start.Weights is { } starting)",
                () => code.Line($"{freeName("StepsWithWeights")}(ref step, starting);"));
            code.Join();
            code.Block("else", () => code.Line($"{freeName("PlainSteps")}(ref step);"));
        });
        code.Summary("The steps of a run with starting weights.");
        Method(Private("StepsWithWeights", ", StartingCorrection starting"), () => Loop(
            "step.Next()",
            "Weighted",
            steps.Select(j => $"w[{j - 1}], starting.Value({j})"),
            inGroup: () => code.Line("var w = starting.At(g, step.Index);")));

        // The past comes last, since it is what a step of one unknown has to wait for.
        Known(
            "Weighted",
            "The starting weights add w_(n,j) v^j to the derivative, where v = u - b.",
            steps.Select(j => $"double w{j}, double[] v{j}"),
            () => code.Sum(
                "row.Known = ", ["w0 * row[b]", .. steps.Select(j => $"-w{j} * row[v{j}]"), "-row.Past"], ";"));
        code.Summary("The steps of a run without starting weights.");
        PlainSteps(Private("PlainSteps"));
    }

    private void InitialCorrections(ConvolutionPlan plan)
    {
        var rows = plan.InitialCorrections.Select((row, l) => (Row: row, L: l))
            .Where(x => x.Row.Any(c => !c.IsZero)).ToList();
        var last = plan.InitialCorrections[0].Length;
        string Tuple(IEnumerable<string> items) => rows.Count == 1 ? items.Single() : $"({string.Join(", ", items)})";
        string Coefficients(int n) =>
            Tuple(rows.Select(x => n > x.Row.Length ? "0" : Notation.Code.Write(x.Row[n - 1])));

        code.InheritDoc();
        code.Line($"protected override int CorrectedSteps => {last};");
        code.InheritDoc();
        code.Block(Advance, () =>
        {
            code.Comment($"These steps keep order {plan.CorrectedOrder} when the solution is not smooth at the start.");
            var terms = rows.Select(x => $"c{x.L}, step.Start.RightSide({x.L})");
            Loop($"step.Index < {last} && step.Next()", "Corrected", terms, inStep: () =>
            {
                var names = Tuple(rows.Select(x => $"c{x.L}"));
                if (last == 1)
                {
                    code.Line($"var {names} = {Coefficients(1)};");
                    return;
                }

                code.Block(
                    $"var {names} = step.Index switch",
                    () => Enumerable.Range(1, last).ToList()
                        .ForEach(n => code.Line($"{(n < last ? $"{n}" : "_")} => {Coefficients(n)},")),
                    "};");
            });
            code.Line($"{freeName("PlainSteps")}(ref step);");
        });
        Known(
            "Corrected",
            "A first step gains c_l g_l, where g_l = tau^l G^(l)(0) and G is the right-hand side with u held at b.",
            rows.Select(x => $"double c{x.L}, double[] g{x.L}"),
            () =>
            {
                code.Line($"row.Known = {Plain};");
                code.Sum("row.Load += ", [.. rows.Select(x => $"c{x.L} * row[g{x.L}]")], ";");
            },
            addsLoad: true);
        code.Summary("The steps after the corrected ones.");
        PlainSteps(Private("PlainSteps"));
    }

    private void ListedCorrections(Scalar[] list, bool isAveraged)
    {
        code.InheritDoc();
        code.Line($"protected override int CorrectedSteps => {(isAveraged ? "int.MaxValue" : $"{list.Length}")};");
        code.InheritDoc();
        code.List(
            "protected override double[] ListedCorrections(double alpha) => ",
            Array.ConvertAll(list, Notation.Code.Write),
            ";");
        code.InheritDoc();
        Method(Advance, () =>
        {
            code.Comment(isAveraged
                ? $"The equation is divided by the averaging: both the weights and the list are. {Equation}"
                : "The first steps gain the listed multiples of the first right-hand side.");
            code.Line("var f0 = step.Start.FirstRightSide();");
            Loop(
                isAveraged ? "step.Next()" : $"step.Index < {list.Length} && step.Next()",
                "Corrected",
                [.. ShiftArguments(), "c, f0"],
                inGroup: () => code.Line("var c = step.Start.Listed(g, step.Index);"));
            if (!isAveraged)
            {
                code.Line($"{freeName("PlainSteps")}(ref step);");
            }
        });
        WithLoads("Corrected", "A step that gains c F^0.", ("c", "f0"));
        if (!isAveraged)
        {
            code.Summary("The steps after the corrected ones.");
            PlainSteps(Private("PlainSteps"));
        }
    }

    private void Averaged()
    {
        code.InheritDoc();
        code.Line("protected override int CorrectedSteps => int.MaxValue;");
        code.InheritDoc();
        Method(Advance, () =>
        {
            code.Comment("The weights are those of the generating function divided by the averaging.");
            code.Comment(Equation);
            code.Comment("Where u begins like t^alpha, the right side also loses r G(0), with G that side at u = b.");
            code.Line("var (g0, isCorrected) = (step.Start.RightSide(0), step.Start.BeginsLikePower);");
            Loop("step.Next()", "Known", ["r", "g0"], inGroup: () =>
                code.Line("var r = isCorrected ? step.Start.Defect(g, step.Index) : 0;"));
        });
        Known(
            "Known",
            "At first u - b is G(0) t^alpha / Gamma(1 + alpha), and the weights miss r G(0) of its derivative.",
            ["double r, double[] g0"],
            () =>
            {
                code.Line($"row.Known = {Plain};");
                code.Line("row.Load -= r * row[g0];");
            },
            addsLoad: true);
    }

    private void IntegratedSource(int times, Polynomial stencil)
    {
        code.InheritDoc();
        code.List(
            $"protected override (int Times, double[] Stencil)? SourceDifference => ({times}, ",
            Array.ConvertAll(stencil.Coefficients, Notation.Code.Write),
            ");");
        code.InheritDoc();
        Method(Advance, () =>
        {
            code.Comment(
                "Step n solves M (w0 jump (u^n - b) + past) + jump (K u^n - R(t_n, u^n)) = d M datum + g_n.");
            code.Comment(
                "Here g_n is the difference of the integrated source. The datum is u(0), or u'(0) above order 1. Its "
                + "part of the Caputo derivative is a power of t, which is differenced likewise and gives d.");
            code.Line("var datum = step.Start.LastDatum();");
            Loop("step.Next()", "Known", ["jump", "step.Start.FactorOfDatum(g, step.Index), datum"], inStep: () =>
            {
                code.Comment("The difference sees u switch on at the start, and overshoots in the first steps.");
                code.Line("var jump = step.Start.Jump(step.Index);");
                code.Line("step.Scale(jump);");
            });
        });
        Known("Known", "What step n knows before it is solved.", ["double jump", "double d, double[] datum"], () =>
            code.Line("row.Known = jump * w0 * row[b] + d * row[datum] - row.Past;"));
    }

    private void PlainSteps(string header)
    {
        Method(header, () =>
        {
            code.Comment(Equation);
            Loop("step.Next()", "Known", ShiftArguments());
        });
        WithLoads("Known", "What step n knows before it is solved.");
    }

    private string[] ShiftArguments() => isShifted ? ["step.Point.Theta(g), step.Point.Previous"] : [];

    // The plain known side, with multiples of some loads and of the last right-hand side if the point is shifted.
    private void WithLoads(string name, string summary, params (string Factor, string Load)[] loads)
    {
        loads = isShifted ? [("theta", "previous"), .. loads] : loads;
        Known(name, summary, loads.Select(x => $"double {x.Factor}, double[] {x.Load}"), Body, loads.Length > 0);

        void Body()
        {
            code.Line($"row.Known = {Plain};");
            if (loads.Length > 0)
            {
                code.Sum("row.Load += ", [.. loads.Select(x => $"{x.Factor} * row[{x.Load}]")], ";");
            }
        }
    }

    private string Private(string name, string more = "") =>
        $"private static void {freeName(name)}<TStepper>(ref TStepper step{more}) where TStepper : IStepper";

    private void Method(string header, Action body)
    {
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block(header, body);
    }

    private void Loop(
        string condition,
        string formula,
        IEnumerable<string> arguments,
        Action? inStep = null,
        Action? inGroup = null) =>
        code.Block($"while ({condition})", () =>
        {
            inStep?.Invoke();
            code.Block("for (var g = 0; g < step.Groups; g++)", () =>
            {
                code.Line("var memory = step.Memory(g);");
                inGroup?.Invoke();
                var head = $"step.SetKnown(g, new {freeName(formula)}";
                code.Line(code.Call(head, ["memory.Leading, memory.Baseline", .. arguments], ");"));
            });
            code.Line("step.Solve();");
        });

    private void Known(
        string name, string summary, IEnumerable<string> parameters, Action body, bool addsLoad = false) =>
        RowFormula.Emit(code, freeName(name), summary, ["double w0, double[] b", .. parameters], body, addsLoad);
}
