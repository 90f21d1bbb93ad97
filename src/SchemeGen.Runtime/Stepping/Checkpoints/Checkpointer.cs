using System.Diagnostics;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Saves a run when its <see cref="Checkpoint"/> is due, and restores one.</summary>
internal sealed class Checkpointer
{
    private const string Staged = ".next";

    private readonly Run run;
    private readonly Action<Archive, int> transferStepper;
    private readonly RunIdentity identity;
    private readonly Stopwatch sinceSave = Stopwatch.StartNew();

    /// <summary>A checkpointer for a stepper that can transfer its state after a given step.</summary>
    public Checkpointer(Run run, Action<Archive, int> transferStepper)
    {
        (this.run, this.transferStepper, identity) = (run, transferStepper, new RunIdentity(run));
        if (run.Options.Checkpoint is { } checkpoint)
        {
            // A place that cannot be written should fail now, not at the first save.
            var path = Path.GetFullPath(run.System.OwnFile(checkpoint.Path));
            var trial = Directory.Exists(path) ? path : $"{path}.{Guid.NewGuid():N}";
            AtomicFile.Write(trial, _ => { });
            File.Delete(trial);
        }
    }

    /// <summary>Restores the run if its options say so, and returns the number of steps that it has taken.</summary>
    public int Resume()
    {
        var n = 0;
        if (run.Options.ResumeFrom is { } path)
        {
            CheckpointFile.Read(run.System.OwnFile(path), archive => n = Transfer(archive, 0));
            var mean = run.System.SumOverProcesses(n) / run.System.SumOverProcesses(1);
            if (run.System.OnAnyProcess(n != mean))
            {
                throw new InvalidDataException(
                    Invariant($"Cannot resume from '{path}': its files were saved after different steps (this one ")
                    + Invariant($"after step {n}). If some end in '{Staged}', take that ending off their names."));
            }
        }

        return n;
    }

    /// <summary>Saves the state after step n if that is due, or if the run is ending early.</summary>
    public void AfterStep(int n, bool isEnding)
    {
        // The first steps are taken as one block, and a finished run has nothing to resume.
        if (run.Options.Checkpoint is not { } checkpoint || n < run.Statistics.Corrections || n == run.Grid.Steps)
        {
            return;
        }

        var isDue = isEnding || n % checkpoint.EverySteps == 0 || sinceSave.Elapsed >= checkpoint.Interval;
        if (run.System.OnAnyProcess(isDue))
        {
            Save(checkpoint, n);
        }
    }

    private void Save(Checkpoint checkpoint, int n)
    {
        var path = run.System.OwnFile(checkpoint.Path);
        var isShared = path != checkpoint.Path;
        CheckpointFile.Write(isShared ? path + Staged : path, archive => Transfer(archive, n));
        if (isShared)
        {
            // No process gives up its old file before all have written their new one.
            run.System.SumOverProcesses(0);
            File.Move(path + Staged, path, overwrite: true);
        }

        sinceSave.Restart();
    }

    private int Transfer(Archive archive, int taken)
    {
        identity.Transfer(archive);
        var n = archive.Transfer((long)taken);
        if (n < Math.Max(1, run.Statistics.Corrections) || n >= run.Grid.Steps)
        {
            throw new InvalidDataException(Invariant($"its step {n} is not one at which this run can be saved"));
        }

        var statistics = run.Statistics;
        statistics.NewtonIterations = archive.Transfer(statistics.NewtonIterations);
        statistics.Jacobians = archive.Transfer(statistics.Jacobians);
        for (int i = 0, count = archive.TransferCount(run.Warnings.Count); i < count; i++)
        {
            run.Warn(archive.Transfer(archive.IsReading ? "" : run.Warnings[i]));
        }

        run.Recorder.Transfer(archive, (int)n);
        transferStepper(archive, (int)n);
        return (int)n;
    }
}
