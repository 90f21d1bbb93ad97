using System.Runtime.InteropServices;

namespace SchemeGen.Petsc;

/// <summary>Finds PETSc's shared library. MPI's symbols are looked up through it, so the two always match.</summary>
internal static unsafe class Library
{
    /// <summary>The name under which the functions of both are imported.</summary>
    public const string Name = "petsc";

    private const string Variable = "SCHEMEGEN_PETSC_LIBRARY";

    private const string WayOut =
        "On Debian 12, run 'apt-get install libpetsc-real3.18 openmpi-bin'. For another build of PETSc (3.18 or later, "
        + $"with real doubles, 32-bit indices and Open MPI), set {Variable} to the path of its shared library.";

    private static readonly string[] UsualNames = ["libpetsc_real.so.3.18", "libpetsc_real.so", "libpetsc.so"];
    private static nint handle;

    /// <summary>Loads the library, or throws a <see cref="PetscException"/> that says what to install.</summary>
    public static void Load()
    {
        if (handle == 0)
        {
            handle = Open(Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? [path] : UsualNames);
            NativeLibrary.SetDllImportResolver(typeof(Library).Assembly, (name, _, _) => name == Name ? handle : 0);
        }

        if (Unsuitability() is { } cause)
        {
            throw new PetscException($"The library that was loaded as PETSc {cause}. {WayOut}");
        }
    }

    /// <summary>The address of a function or variable.</summary>
    public static nint Symbol(string name) => NativeLibrary.GetExport(handle, name);

    /// <summary>A variable.</summary>
    public static ref T Global<T>(string name)
        where T : unmanaged => ref *(T*)Symbol(name);

    private static nint Open(string[] names)
    {
        Exception? first = null;
        foreach (var name in names)
        {
            try
            {
                return NativeLibrary.Load(name);
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
            {
                first ??= error;
            }
        }

        throw new PetscException($"PETSc could not be loaded as {string.Join(" or ", names)}. {WayOut}", 0, first);
    }

    private static string? Unsuitability()
    {
        if (!Has("PetscGetVersionNumber"))
        {
            return "is something else";
        }

        Api.Check(Api.PetscGetVersionNumber(out var major, out var minor, out _, out _));
        return new Version(major, minor) < new Version(3, 18) ? Invariant($"has version {major}.{minor}")
            : !Has("ompi_mpi_double") ? "is not built with Open MPI"
            : !HasType("int", sizeof(int)) ? "has 64-bit indices"
            : !HasType("scalar", sizeof(double)) || !HasType("real", sizeof(double)) ? "does not use real doubles"
            : null;
    }

    private static bool Has(string symbol) => NativeLibrary.TryGetExport(handle, symbol, out _);

    private static bool HasType(string name, int bytes) =>
        Api.PetscDataTypeFromString(name, out var type, out _) == 0
        && Api.PetscDataTypeGetSize(type, out var size) == 0
        && size == bytes;
}
