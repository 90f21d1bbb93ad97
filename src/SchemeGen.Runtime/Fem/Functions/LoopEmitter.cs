using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SchemeGen.Fem;

/// <summary>result[i] = target.f(points[i], t, u[i]), with those of the arguments that f takes.</summary>
internal unsafe delegate void EmittedLoop(
    object? target, Point* points, double t, double* u, double* result, nint count);

/// <summary>
/// Emits a loop that names a delegate's method, which the JIT then compiles into it. Where the method is a
/// <see cref="Formula"/>, the loop does that on whole vectors, and calls the method only for the remainder. What is
/// the same at all points, such as a power of t, it computes once.
/// </summary>
internal sealed class LoopEmitter
{
    private const byte Points = 1, Time = 2, State = 3, Result = 4, Count = 5;

    private static readonly ConditionalWeakTable<MethodInfo, EmittedLoop> Emitted = [];

    private readonly MethodInfo method;
    private readonly ILGenerator code;
    private readonly LocalBuilder index;

    private unsafe delegate Vector<double> Gather(double* first);

    private LoopEmitter(MethodInfo method, ILGenerator code) =>
        (this.method, this.code, index) = (method, code, code.DeclareLocal(typeof(nint)));

    /// <summary>
    /// Whether emitted code may stand in for a delegate. It may not if the program is compiled ahead of time, if a
    /// debugger may stop in the method or change it, or if calling the delegate is more than calling that method.
    /// </summary>
    public static bool Serves(Delegate f) =>
        RuntimeFeature.IsDynamicCodeCompiled && !Debugger.IsAttached && !MetadataUpdater.IsSupported
        && f is { HasSingleTarget: true, Method: { DeclaringType.IsValueType: false, IsVirtual: false } method }
        && method.IsStatic == f.Target is null
        && method.GetParameters().Length == f.GetType().GenericTypeArguments.Length - 1;

    /// <summary>The loop for a delegate, if it <see cref="Serves"/> that.</summary>
    public static EmittedLoop? For(Delegate f) => Serves(f) ? Emitted.GetValue(f.Method, Emit) : null;

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "For checks that code can be compiled.")]
    private static EmittedLoop Emit(MethodInfo method)
    {
        Type[] types = [typeof(object), typeof(Point*), typeof(double), typeof(double*), typeof(double*), typeof(nint)];
        var loop = new DynamicMethod(method.Name, null, types, typeof(LoopEmitter).Module, skipVisibility: true);
        var emitter = new LoopEmitter(method, loop.GetILGenerator());
        if (Vector.IsHardwareAccelerated && FormulaReader.Read(method) is { } formula
            && FormulaEmitter.SuitsVectors(formula))
        {
            var parts = new FormulaEmitter(emitter.code);
            parts.Hoist(formula);
            emitter.Repeat(
                typeof(Vector<double>), Vector<double>.Count, () => parts.Vectors(formula, emitter.LoadVector));
        }

        emitter.Repeat(typeof(double), 1, emitter.Call);
        emitter.code.Emit(OpCodes.Ret);
        return loop.CreateDelegate<EmittedLoop>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<double> Coordinates(double* first)
    {
        var lanes = Vector<double>.Count == 4
            ? Vector256.Create(first[0], first[3], first[6], first[9]).AsVector()
            : Vector128.Create(first[0], first[3]).AsVector();
        for (var lane = 2; lane < Vector<double>.Count && Vector<double>.Count > 4; lane++)
        {
            lanes = lanes.WithElement(lane, first[3 * lane]);
        }

        return lanes;
    }

    // The vector of u, or of a coordinate.
    private unsafe void LoadVector(Formula input)
    {
        if (input is not Formula.Coordinate { Axis: { } axis })
        {
            Load(State, typeof(double), typeof(Vector<double>));
            return;
        }

        Address(Points, typeof(Point));
        code.Emit(OpCodes.Ldc_I4, axis * sizeof(double));
        code.Emit(OpCodes.Add);
        code.Emit(OpCodes.Call, new Gather(Coordinates).Method);
    }

    // for (; i + width <= count; i += width) *(T*)(result + i) = value;
    private void Repeat(Type type, int width, Action value)
    {
        var (body, test) = (code.DefineLabel(), code.DefineLabel());
        code.Emit(OpCodes.Br, test);
        code.MarkLabel(body);
        Address(Result, typeof(double));
        value();
        code.Emit(OpCodes.Stobj, type);
        Next();
        code.Emit(OpCodes.Stloc, index);
        code.MarkLabel(test);
        Next();
        code.Emit(OpCodes.Ldarg_S, Count);
        code.Emit(OpCodes.Ble, body);

        void Next()
        {
            code.Emit(OpCodes.Ldloc, index);
            code.Emit(OpCodes.Ldc_I4, width);
            code.Emit(OpCodes.Add);
        }
    }

    private void Call()
    {
        var arguments = method.GetParameters();
        var takesPoint = arguments[0].ParameterType == typeof(Point);
        if (!method.IsStatic)
        {
            code.Emit(OpCodes.Ldarg_0);
        }

        if (takesPoint)
        {
            Load(Points, typeof(Point), typeof(Point));
        }

        if (arguments.Length > 1)
        {
            code.Emit(OpCodes.Ldarg_S, Time);
        }

        if (arguments.Length == 3 || !takesPoint)
        {
            Load(State, typeof(double), typeof(double));
        }

        code.Emit(OpCodes.Call, method);
    }

    private void Load(byte array, Type entry, Type value)
    {
        Address(array, entry);
        code.Emit(OpCodes.Ldobj, value);
    }

    private void Address(byte array, Type entry)
    {
        code.Emit(OpCodes.Ldarg_S, array);
        code.Emit(OpCodes.Ldloc, index);
        code.Emit(OpCodes.Sizeof, entry);
        code.Emit(OpCodes.Mul);
        code.Emit(OpCodes.Add);
    }
}
