using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Metadata;

namespace SchemeGen.Fem;

/// <summary>
/// The formula of a caller's method, if that is one expression in its arguments, constants and captured variables. It
/// may use + - * / and the functions of <see cref="Math"/>; of the point and of u, only those that vectors have too.
/// </summary>
internal abstract record Arithmetic
{
    /// <summary>Whether its value differs from point to point.</summary>
    public virtual bool Varies => true;

    /// <summary>Reads a method's instructions, and returns null at the first one that is anything else.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "It reads the body that the program has.")]
    public static Arithmetic? Of(MethodInfo method)
    {
        if (method.IsGenericMethod || method.DeclaringType!.IsGenericType
            || method.GetMethodBody()?.GetILAsByteArray() is not { } body)
        {
            return null;
        }

        // The object and the point have no value of their own here.
        var takesPoint = method.GetParameters()[0].ParameterType == typeof(Point);
        Arithmetic?[] given = takesPoint ? [null, new Time(), new State()] : [new State()];
        Arithmetic?[] arguments =
            method.IsStatic ? [.. given, null, null, null] : [new Captured([]), .. given, null, null];
        var stack = new Stack<Arithmetic?>();
        for (var at = 0; at < body.Length && (stack.Count == 0 || stack.Peek() is not null);)
        {
            var code = (ILOpCode)body[at++];
            if (code == ILOpCode.Ret)
            {
                return at == body.Length && IsNumber(stack.Peek()) ? stack.Pop() : null;
            }

            stack.Push(code switch
            {
                >= ILOpCode.Ldarg_0 and <= ILOpCode.Ldarg_3 => arguments[code - ILOpCode.Ldarg_0],
                ILOpCode.Ldarga_s when takesPoint && body[at++] == (method.IsStatic ? 0 : 1) => new Coordinate(-1),
                ILOpCode.Ldc_r8 => new Constant(BitConverter.ToDouble(body, (at += 8) - 8)),
                ILOpCode.Ldfld when stack.Pop() is Captured owner =>
                    new Captured([.. owner.Path, method.Module.ResolveField(Token(body, ref at))!]),
                ILOpCode.Call => Call(method.Module.ResolveMethod(Token(body, ref at)) as MethodInfo, stack),
                ILOpCode.Add => Apply(code, null, Binary(Vector.Add), 2, stack),
                ILOpCode.Sub => Apply(code, null, Binary(Vector.Subtract), 2, stack),
                ILOpCode.Mul => Apply(code, null, Binary(Vector.Multiply), 2, stack),
                ILOpCode.Div => Apply(code, null, Binary(Vector.Divide), 2, stack),
                ILOpCode.Neg => Apply(code, null, Unary(Vector.Negate), 1, stack),
                _ => null,
            });
        }

        return null;
    }

    private static int Token(byte[] body, ref int at) => BitConverter.ToInt32(body, (at += 4) - 4);

    private static bool IsNumber(Arithmetic? value) => value switch
    {
        Captured captured => captured.Path is [.., var last] && last.FieldType == typeof(double),
        _ => value is not (null or Coordinate { Axis: < 0 }),
    };

    private static Arithmetic? Call(MethodInfo? callee, Stack<Arithmetic?> stack)
    {
        if (callee?.DeclaringType == typeof(Point))
        {
            var axis = Array.IndexOf(["get_X", "get_Y", "get_Z"], callee.Name);
            return axis >= 0 && stack.Pop() is Coordinate { Axis: < 0 } ? new Coordinate(axis) : null;
        }

        var onVectors = callee?.Name switch
        {
            nameof(Math.Abs) => Unary(Vector.Abs),
            nameof(Math.Sqrt) => Unary(Vector.SquareRoot),
            nameof(Math.Exp) => Unary(Vector.Exp),
            nameof(Math.Sin) => Unary(Vector.Sin),
            nameof(Math.Cos) => Unary(Vector.Cos),
            _ => null,
        };
        return callee?.DeclaringType == typeof(Math) && callee.ReturnType == typeof(double)
            ? Apply(ILOpCode.Call, callee, onVectors, callee.GetParameters().Length, stack)
            : null;
    }

    private static Operation? Apply(
        ILOpCode code, MethodInfo? callee, MethodInfo? onVectors, int count, Stack<Arithmetic?> stack)
    {
        var operands = new Arithmetic[count];
        for (var k = count - 1; k >= 0; k--)
        {
            operands[k] = stack.Pop()!;
        }

        var operation = new Operation(code, callee, onVectors, operands);
        return Array.TrueForAll(operands, IsNumber) && (onVectors is not null || !operation.Varies) ? operation : null;
    }

    private static MethodInfo Unary(Func<Vector<double>, Vector<double>> operation) => operation.Method;

    private static MethodInfo Binary(Func<Vector<double>, Vector<double>, Vector<double>> operation) =>
        operation.Method;

    /// <summary>u.</summary>
    public sealed record State : Arithmetic;

    /// <summary>A coordinate of the point; while it is read, -1 for the point itself.</summary>
    public sealed record Coordinate(int Axis) : Arithmetic;

    /// <summary>t.</summary>
    public sealed record Time : Arithmetic
    {
        public override bool Varies => false;
    }

    /// <summary>A number.</summary>
    public sealed record Constant(double Value) : Arithmetic
    {
        public override bool Varies => false;
    }

    /// <summary>What some fields lead to from the method's object.</summary>
    public sealed record Captured(FieldInfo[] Path) : Arithmetic
    {
        public override bool Varies => false;
    }

    /// <summary>An instruction, or a call, with the method that does the same to vectors if there is one.</summary>
    public sealed record Operation(ILOpCode Code, MethodInfo? Callee, MethodInfo? OnVectors, Arithmetic[] Operands)
        : Arithmetic
    {
        public override bool Varies { get; } = Array.Exists(Operands, operand => operand.Varies);
    }
}
