using System.Diagnostics;
using System.Globalization;

namespace SchemeGen.Benchmarks;

/// <summary>A finished job of Open MPI's launcher, on this machine alone.</summary>
internal sealed record Mpirun(int ExitCode, string Output, string Errors)
{
    /// <summary>Whether the launcher is on the path.</summary>
    public static bool IsInstalled => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, "mpirun")));

    /// <summary>Runs the assembly that has this class, and waits for it.</summary>
    /// <param name="ranks">The number of processes.</param>
    /// <param name="limit">The time after which the job is killed, with a <see cref="TimeoutException"/>.</param>
    /// <param name="options">More options for the launcher.</param>
    /// <param name="arguments">The program's arguments.</param>
    public static Mpirun Run(int ranks, TimeSpan limit, string[] options, params string[] arguments)
    {
        string[] words =
        [
            "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--host", $"localhost:{ranks}",
            .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>(),
            .. options,
            "-np", ranks.ToString(CultureInfo.InvariantCulture),
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            typeof(Mpirun).Assembly.Location,
            .. arguments,
        ];
        using var process = Process.Start(new ProcessStartInfo("mpirun", words)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.StandardInput.Close();
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(limit))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"The job has not ended after {limit}.\n{output.Result}{errors.Result}");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }
}
