using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Metadata;
using SchemeGen.Numerics;
using static SchemeGen.Fem.Formula;

namespace SchemeGen.Fem;

/// <summary>
/// Reads the instructions of a method as a <see cref="Formula"/>, and gives up at the first that has no place in one:
/// a branch, a store to a field, an array. The methods that it calls are read in the same way.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "It reads the bodies that the program has.")]
internal sealed class FormulaReader(MethodInfo method, byte[] body, Formula[] arguments, int depth)
{
    private const int DeepestCall = 6, LargestFormula = 500;

    private readonly Stack<Formula> stack = new();
    private readonly Formula?[] locals = new Formula?[byte.MaxValue + 1];
    private int at;

    /// <summary>The formula of an f(u), f(p), f(p, t) or f(p, t, u), or null.</summary>
    public static Formula? Read(MethodInfo function)
    {
        Formula[] given = function.GetParameters()[0].ParameterType == typeof(Point)
            ? [new Coordinate(null), new Argument(Inputs.Time), new Argument(Inputs.State)]
            : [new Argument(Inputs.State)];
        var formula = Read(function, function.IsStatic ? given : [new Variable([]), .. given], 0);
        return IsNumber(formula) ? formula : null;
    }

    private static Formula? Read(MethodInfo method, Formula[] arguments, int depth) =>
        depth <= DeepestCall
            && method is { IsGenericMethod: false, IsVirtual: false, DeclaringType.IsGenericType: false }
        && method.ReturnType != typeof(void) && method.GetMethodBody()?.GetILAsByteArray() is { } body
            ? new FormulaReader(method, body, arguments, depth).Run()
            : null;

    private static bool IsNumber(Formula? value) => value switch
    {
        Variable variable => variable.Path is [.., var last] && last.FieldType == typeof(double),
        _ => value is not (null or Coordinate { Axis: null }),
    };

    private static bool IsPure(MethodInfo callee) =>
        (callee.DeclaringType == typeof(Math) || callee.DeclaringType == typeof(Special)
            || callee.DeclaringType == typeof(MittagLeffler))
        && callee.ReturnType == typeof(double)
        && Array.TrueForAll(callee.GetParameters(), parameter => parameter.ParameterType == typeof(double));

    private Formula? Run()
    {
        while (true)
        {
            switch ((ILOpCode)body[at++])
            {
                case ILOpCode.Ret:
                    return stack.Pop();
                case ILOpCode.Nop:
                    break;
                case ILOpCode.Br_s when (sbyte)body[at] >= 0:
                    at += 1 + body[at];
                    break;
                case >= ILOpCode.Stloc_0 and <= ILOpCode.Stloc_3 and var code:
                    locals[code - ILOpCode.Stloc_0] = stack.Pop();
                    break;
                case ILOpCode.Stloc_s:
                    locals[body[at++]] = stack.Pop();
                    break;
                case var code when Value(code) is { Size: <= LargestFormula } value:
                    stack.Push(value);
                    break;
                default:
                    return null;
            }
        }
    }

    // Nothing is stored through an address, so that stands for the value.
    private Formula? Value(ILOpCode code) => code switch
    {
        >= ILOpCode.Ldarg_0 and <= ILOpCode.Ldarg_3 => arguments[code - ILOpCode.Ldarg_0],
        >= ILOpCode.Ldloc_0 and <= ILOpCode.Ldloc_3 => locals[code - ILOpCode.Ldloc_0],
        ILOpCode.Ldarg_s or ILOpCode.Ldarga_s => arguments[body[at++]],
        ILOpCode.Ldloc_s or ILOpCode.Ldloca_s => locals[body[at++]],
        ILOpCode.Dup => stack.Peek(),
        ILOpCode.Ldc_r8 => new Literal(BitConverter.ToDouble(body, (at += sizeof(double)) - sizeof(double))),
        ILOpCode.Ldsfld or ILOpCode.Ldsflda => new Variable([method.Module.ResolveField(Token())!]),
        ILOpCode.Ldfld or ILOpCode.Ldflda when stack.Pop() is Variable owner =>
            new Variable([.. owner.Path, method.Module.ResolveField(Token())!]),
        ILOpCode.Conv_r8 when stack.Pop() is var value => IsNumber(value) ? value
            : value is Variable { Path: [.., var last] } && last.FieldType == typeof(int) ? new Operation(code, value)
            : null,
        ILOpCode.Add or ILOpCode.Sub or ILOpCode.Mul or ILOpCode.Div => Apply(code, null, Pop(2)),
        ILOpCode.Neg => Apply(code, null, Pop(1)),
        ILOpCode.Call or ILOpCode.Callvirt when method.Module.ResolveMethod(Token()) is MethodInfo callee =>
            Call(callee),
        _ => null,
    };

    private Formula? Call(MethodInfo callee)
    {
        var operands = Pop(callee.GetParameters().Length + (callee.IsStatic ? 0 : 1));
        return operands is [Coordinate { Axis: null }] && callee.DeclaringType == typeof(Point)
            ? Array.IndexOf(["get_X", "get_Y", "get_Z"], callee.Name) is >= 0 and var axis ? new Coordinate(axis) : null
            : IsPure(callee) ? Apply(ILOpCode.Call, callee, operands)
            : Read(callee, operands, depth + 1);
    }

    private static Operation? Apply(ILOpCode code, MethodInfo? callee, Formula[] operands) =>
        Array.TrueForAll(operands, IsNumber) ? new(code, operands) { Callee = callee } : null;

    private Formula[] Pop(int count)
    {
        var operands = new Formula[count];
        while (count > 0)
        {
            operands[--count] = stack.Pop();
        }

        return operands;
    }

    private int Token() => BitConverter.ToInt32(body, (at += sizeof(int)) - sizeof(int));
}
