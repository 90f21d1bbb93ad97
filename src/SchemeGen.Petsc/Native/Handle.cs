using System.Runtime.InteropServices.Marshalling;

namespace SchemeGen.Petsc;

/// <summary>A PETSc object. It belongs to a <see cref="HandleScope"/>.</summary>
[NativeMarshalling(typeof(Marshaller))]
internal sealed class Handle(nint address)
{
    private nint address = address;

    /// <summary>The object's type, as its option takes it: <c>cg</c>, <c>gamg</c>.</summary>
    public string Type
    {
        get
        {
            Api.Check(Api.PetscObjectGetType(this, out var name));
            return Api.Text(name);
        }
    }

    /// <summary>Destroys the object. PETSc then clears the address.</summary>
    public void Release() => Api.Check(Api.PetscObjectDestroy(ref address));

    [CustomMarshaller(typeof(Handle), MarshalMode.ManagedToUnmanagedIn, typeof(Marshaller))]
    internal static class Marshaller
    {
        public static nint ConvertToUnmanaged(Handle handle) =>
            handle.address != 0 ? handle.address : throw new ObjectDisposedException("A PETSc object");
    }
}

/// <summary>
/// Owns PETSc objects, and destroys them last first. All ranks must destroy an object together, so this cannot be left
/// to a finaliser.
/// </summary>
internal sealed class HandleScope : IDisposable
{
    private readonly Stack<Handle> handles = [];

    public Handle Own(nint address)
    {
        handles.Push(new(address));
        return handles.Peek();
    }

    public void Dispose()
    {
        while (handles.TryPop(out var handle))
        {
            handle.Release();
        }
    }
}
