using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;

namespace SchemeGen.Fem;

/// <summary>
/// A method f(u) that only adds, subtracts, multiplies and divides u, constants and fields that its own object leads
/// to, as the captured variables of a lambda are. Vectors round each of those operations just as numbers do.
/// </summary>
internal sealed class Arithmetic
{
    // In postfix order: null for u, a constant, a path of fields, or a method of vectors.
    private readonly List<object?> steps = [];

    /// <summary>Reads a method's instructions, and returns null at the first one that is anything else.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "It reads the body that the program has.")]
    public static Arithmetic? Of(MethodInfo method)
    {
        if (method.GetParameters() is not [var only] || only.ParameterType != typeof(double)
            || method.IsGenericMethod || method.DeclaringType!.IsGenericType
            || method.GetMethodBody()?.GetILAsByteArray() is not { } body)
        {
            return null;
        }

        var (arithmetic, loadsU) = (new Arithmetic(), method.IsStatic ? ILOpCode.Ldarg_0 : ILOpCode.Ldarg_1);
        for (var at = 0; at < body.Length;)
        {
            switch ((ILOpCode)body[at++])
            {
                case var code when code == loadsU:
                    arithmetic.steps.Add(null);
                    break;
                case ILOpCode.Ldc_r8:
                    arithmetic.steps.Add(BitConverter.ToDouble(body, at));
                    at += sizeof(double);
                    break;
                case ILOpCode.Ldarg_0 when ReadFields(method.Module, body, ref at) is { } path:
                    arithmetic.steps.Add(path);
                    break;
                case ILOpCode.Ret when at == body.Length:
                    return arithmetic;
                case var code when OnVectors(code) is { } operation:
                    arithmetic.steps.Add(operation.Method);
                    break;
                default:
                    return null;
            }
        }

        return null;
    }

    /// <summary>Emits the same steps for a vector of values of u, in a method whose argument 0 is the object.</summary>
    public void EmitForVectors(ILGenerator code, Action loadU)
    {
        foreach (var step in steps)
        {
            switch (step)
            {
                case null:
                    loadU();
                    continue;
                case MethodInfo operation:
                    code.Emit(OpCodes.Call, operation);
                    continue;
                case List<FieldInfo> path:
                    code.Emit(OpCodes.Ldarg_0);
                    path.ForEach(field => code.Emit(OpCodes.Ldfld, field));
                    break;
                default:
                    code.Emit(OpCodes.Ldc_R8, (double)step);
                    break;
            }

            code.Emit(OpCodes.Call, new Func<double, Vector<double>>(Vector.Create).Method);
        }
    }

    // The fields that lead from the object to a number.
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "The body uses these fields.")]
    private static List<FieldInfo>? ReadFields(Module module, byte[] body, ref int at)
    {
        var path = new List<FieldInfo>();
        for (; (ILOpCode)body[at] == ILOpCode.Ldfld; at += 1 + sizeof(int))
        {
            path.Add(module.ResolveField(BitConverter.ToInt32(body, at + 1))!);
        }

        return path is [.., var last] && last.FieldType == typeof(double) ? path : null;
    }

    private static Delegate? OnVectors(ILOpCode code) => code switch
    {
        ILOpCode.Add => Binary(Vector.Add),
        ILOpCode.Sub => Binary(Vector.Subtract),
        ILOpCode.Mul => Binary(Vector.Multiply),
        ILOpCode.Div => Binary(Vector.Divide),
        ILOpCode.Neg => new Func<Vector<double>, Vector<double>>(Vector.Negate),
        _ => null,
    };

    private static Delegate Binary(Func<Vector<double>, Vector<double>, Vector<double>> operation) => operation;
}
