using System.ComponentModel;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.CompilerServices;

/// <summary>
/// Takes discontinuous Galerkin steps for a generated loop. The stages are the values of u at the Gauss points of the
/// step, and stage k solves M sum_l A_kl u_l + K u_k = M known_k + the projection of R + g there.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GalerkinStepper : Stepper
{
    // The polynomial of a step is carried into the next as a guess, unless that one is longer by more than this.
    private const double LongestExtrapolation = 2;

    private readonly GalerkinMemory[] memories;
    private readonly double[][,] matrices;
    private readonly Stages stages;
    private readonly SourceMoments source;
    private readonly GalerkinEquation equation;
    private readonly Polynomials polynomials;
    private readonly Rates? rates;
    private readonly Team team;
    private readonly Combination sum = new();
    private readonly double[][] loads;
    private readonly double[] previous, end;
    private TimeStep last;

    internal GalerkinStepper(
        Semidiscrete system,
        GalerkinMemory[] memories,
        double[][] past,
        Stages stages,
        SourceMoments source,
        GalerkinEquation equation,
        Polynomials polynomials,
        Rates? rates,
        Clock clock,
        StepObserver observer,
        RunLog log,
        Team team)
        : base(system, memories, clock, observer, log)
    {
        (this.memories, this.stages, this.source, this.equation) = (memories, stages, source, equation);
        (this.polynomials, this.rates, this.team) = (polynomials, rates, team);
        matrices = rates?.Matrices ?? Array.ConvertAll(memories, memory => memory.Matrix);
        (Work, Values) = (past, system.Scratch(ScratchList.Stages, stages.Count));
        loads = system.Scratch(ScratchList.Loads, stages.Count);
        (previous, end) = (system.Initial.AsSpan().ToArray(), new double[system.Size]);
    }

    /// <summary>u0.</summary>
    public double[] Initial => System.Initial;

    /// <summary>The factor exp(-lambda (t_n - t_0)) of u0 in the step's polynomial; 1 without tempering.</summary>
    public double Decay => stages.Decay;

    /// <summary>The ratio exp(lambda (t_n - t_k)) of u to the polynomial at each stage; 1 without tempering.</summary>
    public double[] Growth => stages.Growths;

    /// <summary>
    /// A vector for each stage. A step finds the Legendre coefficients of the past there, replaces them by its known
    /// side, and in the end by the Legendre coefficients of its own polynomial, less the part of u0.
    /// </summary>
    public double[][] Work { get; }

    /// <summary>The stages, once the step is solved.</summary>
    public double[][] Values { get; }

    /// <summary>Writes a guess at a place of the current step, if another run has been there already.</summary>
    internal Action<double, double[]>? Guide { get; set; }

    /// <summary>The memory of a group, evaluated for the current step.</summary>
    /// <param name="group">The group.</param>
    public GalerkinMemory Memory(int group) => memories[group];

    /// <summary>Applies a formula to the unknowns of a group.</summary>
    /// <typeparam name="TFormula">The arithmetic.</typeparam>
    /// <param name="group">The group.</param>
    /// <param name="formula">Its numbers and vectors.</param>
    public void ForEach<TFormula>(int group, TFormula formula)
        where TFormula : struct, IRowFormula => Row.ForEach(formula, memories[group].Group, team);

    /// <summary>Solves for the stages.</summary>
    public void Solve()
    {
        for (var k = 0; k < loads.Length; k++)
        {
            System.AddMass(1, Work[k], loads[k]);
        }

        if (rates is not null && Taken > 0)
        {
            polynomials.Evaluate(last, 1, polynomials.Latest, sum, previous);
        }

        rates?.Pose(previous, loads);

        // The end of the last polynomial may be outside the domain of R, but its last stage is not.
        if (Taken > 0)
        {
            polynomials.Evaluate(last, stages.Node(stages.Count - 1), polynomials.Latest, sum, previous);
        }

        if (!TrySolveFromGuess())
        {
            foreach (var value in Values)
            {
                team.Copy(previous, value);
            }

            equation.Solve(matrices, loads, previous, Values);
        }

        rates?.Solve(Values);
    }

    /// <summary>Commits the step's polynomial, if the clock accepts it.</summary>
    public void Finish()
    {
        polynomials.Evaluate(Current, 1, Work, sum, end);
        System.Constrain(Current.Time, end);
        Finish(Work, end);
    }

    /// <inheritdoc/>
    internal override void Transfer(Archive archive, int n)
    {
        last = Clock.Grid.StepOf(n);
        archive.Transfer(end);
        polynomials.Transfer(archive, n);
        rates?.Transfer(archive, n);
        base.Transfer(archive, n);
    }

    /// <inheritdoc/>
    private protected override void Begin()
    {
        stages.Begin(Current);
        source.Write(loads);
    }

    /// <inheritdoc/>
    private protected override void Keep(double[] u)
    {
        last = Current;
        polynomials.Keep(Work);
        rates?.Commit();
    }

    // A guess that overshoots may lie outside the domain of R, or of Newton's method.
    private bool TrySolveFromGuess()
    {
        var ratio = Current.Length / last.Length;
        if (Guide is null && (Taken < 2 || ratio > LongestExtrapolation))
        {
            return false;
        }

        for (var k = 0; k < stages.Count; k++)
        {
            if (Guide is null)
            {
                polynomials.Evaluate(last, 1 + ratio * stages.Node(k), polynomials.Latest, sum, Values[k]);
            }
            else
            {
                Guide(stages.Node(k), Values[k]);
            }
        }

        try
        {
            equation.Solve(matrices, loads, previous, Values);
            return true;
        }
        catch (ConvergenceException error) when (error.Step == Current.Index)
        {
            return false;
        }
    }
}
