using System.Runtime.InteropServices;

namespace SchemeGen.Petsc;

/// <summary>Finds PETSc's shared library. MPI's symbols are looked up through it, so the two always match.</summary>
internal static unsafe class Library
{
    /// <summary>The name under which the functions of both are imported.</summary>
    public const string Name = "petsc";

    private const string Variable = "SCHEMEGEN_PETSC_LIBRARY";

    // The minor versions of PETSc 3 that are looked for by name. There are two a year.
    private const int Oldest = 18, Newest = 40;

    private const string WayOut =
        "SchemeGen supports PETSc 3.18 and later versions 3.x, with real doubles, 32-bit indices and Open MPI; it is "
        + "tested with 3.18. On Debian 12, run 'apt-get install libpetsc-real3.18 openmpi-bin'; other releases have "
        + $"another number. For a build of your own, set PETSC_DIR and PETSC_ARCH, or {Variable} to the path of its "
        + "shared library.";

    private static nint handle;

    /// <summary>Loads the library, or throws a <see cref="PetscException"/> that says what to install.</summary>
    public static void Load()
    {
        if (handle == 0)
        {
            handle = Open([.. Candidates(Environment.GetEnvironmentVariable)]);
            NativeLibrary.SetDllImportResolver(typeof(Library).Assembly, (name, _, _) => name == Name ? handle : 0);
        }
    }

    /// <summary>The paths and names to try, in order, given the variables of an environment.</summary>
    public static IEnumerable<string> Candidates(Func<string, string?> environment)
    {
        if (environment(Variable) is { Length: > 0 } path)
        {
            return [path];
        }

        // Without its development package, a distribution has the library only under a name with the version.
        string[] versions =
            ["", .. Enumerable.Range(Oldest, Newest - Oldest + 1).Reverse().Select(minor => Invariant($".3.{minor}"))];
        string[] stems = ["libpetsc_real", "libpetsc"];
        var names = stems.SelectMany(_ => versions, (stem, version) =>
            OperatingSystem.IsMacOS() ? $"{stem}{version}.dylib" : $"{stem}.so{version}");
        return environment("PETSC_DIR") is { Length: > 0 } root
            ? names.Select(name => Path.Combine(root, environment("PETSC_ARCH") ?? "", "lib", name)).Concat(names)
            : names;
    }

    /// <summary>The address of a function or variable.</summary>
    public static nint Symbol(string name) => NativeLibrary.GetExport(handle, name);

    /// <summary>A variable.</summary>
    public static ref T Global<T>(string name)
        where T : unmanaged => ref *(T*)Symbol(name);

    // The first library that loads and is suitable.
    private static nint Open(string[] names)
    {
        string? refusal = null;
        Exception? failure = null;
        foreach (var name in names)
        {
            try
            {
                var library = NativeLibrary.Load(name);
                if (Unsuitability(library) is not { } cause)
                {
                    return library;
                }

                refusal ??= $"The library {name} {cause}.";
                NativeLibrary.Free(library);
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
            {
                // A file that exists has the more telling error, such as a library of its own that is missing.
                failure = failure is null || File.Exists(name) ? error : failure;
            }
        }

        var tried = names.Length == 1
            ? names[0]
            : Invariant($"libpetsc_real or libpetsc, with no version in the name or one from 3.{Oldest} to 3.{Newest}");
        throw new PetscException($"{refusal ?? $"PETSc could not be loaded as {tried}."} {WayOut}", 0, failure);
    }

    // It calls through pointers, since an import would stay bound to a library that is then refused.
    private static string? Unsuitability(nint library)
    {
        int major, minor, patch, release;
        var version = (delegate* unmanaged<int*, int*, int*, int*, int>)Find("PetscGetVersionNumber");
        return version is null || version(&major, &minor, &patch, &release) != 0 ? "is not PETSc"
            : major != 3 || minor < Oldest ? Invariant($"has version {major}.{minor}")
            : Find("ompi_mpi_double") == 0 ? "is not built with Open MPI"
            : SizeOf("int\0"u8) != sizeof(int) ? "has 64-bit indices"
            : SizeOf("scalar\0"u8) != sizeof(double) || SizeOf("real\0"u8) != sizeof(double)
                ? "does not use real doubles"
            : null;

        nint Find(string symbol) => NativeLibrary.TryGetExport(library, symbol, out var address) ? address : 0;

        nint SizeOf(ReadOnlySpan<byte> name)
        {
            var parse = (delegate* unmanaged<byte*, int*, int*, int>)Find("PetscDataTypeFromString");
            var measure = (delegate* unmanaged<int, nint*, int>)Find("PetscDataTypeGetSize");
            int type, isFound;
            nint size;
            fixed (byte* text = name)
            {
                return parse is not null && measure is not null
                    && parse(text, &type, &isFound) == 0 && measure(type, &size) == 0 ? size : 0;
            }
        }
    }
}
