using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using static SchemeGen.Fem.Formula;

namespace SchemeGen.Fem;

/// <summary>
/// Emits the instructions of a <see cref="Formula"/>, in a method whose argument 0 is the function's object and whose
/// argument 2 is t.
/// </summary>
internal sealed class FormulaEmitter(ILGenerator code)
{
    private readonly Dictionary<Formula, LocalBuilder> known = [];

    /// <summary>A formula without u as a function of the object, the point and the time.</summary>
    [UnconditionalSuppressMessage(
        "AOT", "IL3050", Justification = "There are formulas only where code can be compiled.")]
    public static Func<object?, Point, double, double> Compile(Formula formula)
    {
        Type[] types = [typeof(object), typeof(Point), typeof(double)];
        var method = new DynamicMethod("Part", typeof(double), types, typeof(Formula).Module, skipVisibility: true);
        new FormulaEmitter(method.GetILGenerator()).Number(formula);
        method.GetILGenerator().Emit(OpCodes.Ret);
        return method.CreateDelegate<Func<object?, Point, double, double>>();
    }

    /// <summary>Whether vectors have all that a formula does to the point and to u.</summary>
    public static bool SuitsVectors(Formula formula) => formula is not Operation { Varies: true } operation
        || (OnVectors(operation) is not null && Array.TrueForAll(operation.Operands, SuitsVectors));

    /// <summary>Computes the parts that do not vary, for <see cref="Vectors"/> to use again and again.</summary>
    public void Hoist(Formula formula)
    {
        if (formula is Operation { Varies: true } operation)
        {
            Array.ForEach(operation.Operands, Hoist);
        }
        else if (!formula.Varies && !known.ContainsKey(formula))
        {
            Number(formula);
            code.Emit(OpCodes.Call, new Func<double, Vector<double>>(Vector.Create).Method);
            Keep(formula);
        }
    }

    /// <summary>Emits a hoisted formula for a vector of points, given what loads u or a coordinate.</summary>
    public void Vectors(Formula formula, Action<Formula> load)
    {
        if (!known.ContainsKey(formula))
        {
            if (formula is Operation operation)
            {
                Array.ForEach(operation.Operands, operand => Vectors(operand, load));
                code.Emit(OpCodes.Call, OnVectors(operation)!);
            }
            else
            {
                load(formula);
            }

            Keep(formula);
        }

        code.Emit(OpCodes.Ldloc, known[formula]);
    }

    private static MethodInfo? OnVectors(Operation operation) => operation.Code switch
    {
        ILOpCode.Add => Binary(Vector.Add),
        ILOpCode.Sub => Binary(Vector.Subtract),
        ILOpCode.Mul => Binary(Vector.Multiply),
        ILOpCode.Div => Binary(Vector.Divide),
        ILOpCode.Neg => Unary(Vector.Negate),
        _ => operation.Callee?.Name switch
        {
            nameof(Math.Abs) => Unary(Vector.Abs),
            nameof(Math.Sqrt) => Unary(Vector.SquareRoot),
            nameof(Math.Exp) => Unary(Vector.Exp),
            nameof(Math.Sin) => Unary(Vector.Sin),
            nameof(Math.Cos) => Unary(Vector.Cos),
            _ => null,
        },
    };

    private static MethodInfo Unary(Func<Vector<double>, Vector<double>> f) => f.Method;

    private static MethodInfo Binary(Func<Vector<double>, Vector<double>, Vector<double>> f) => f.Method;

    private void Keep(Formula formula) =>
        code.Emit(OpCodes.Stloc, known[formula] = code.DeclareLocal(typeof(Vector<double>)));

    // A coordinate is that of argument 1.
    private void Number(Formula formula)
    {
        switch (formula)
        {
            case Literal constant:
                code.Emit(OpCodes.Ldc_R8, constant.Value);
                break;
            case Variable { Path: [var first, .. var rest] }:
                code.Emit(first.IsStatic ? OpCodes.Nop : OpCodes.Ldarg_0);
                code.Emit(first.IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, first);
                Array.ForEach(rest, field => code.Emit(OpCodes.Ldfld, field));
                break;
            case Coordinate { Axis: { } axis }:
                code.Emit(OpCodes.Ldarga_S, (byte)1);
                code.Emit(OpCodes.Call, typeof(Point).GetProperty("XYZ"[axis..(axis + 1)])!.GetMethod!);
                break;
            case Operation { Callee: { } callee } call:
                Array.ForEach(call.Operands, Number);
                code.Emit(OpCodes.Call, callee);
                break;
            case Operation operation:
                Array.ForEach(operation.Operands, Number);
                code.Emit(operation.Code switch
                {
                    ILOpCode.Add => OpCodes.Add,
                    ILOpCode.Sub => OpCodes.Sub,
                    ILOpCode.Mul => OpCodes.Mul,
                    ILOpCode.Div => OpCodes.Div,
                    ILOpCode.Neg => OpCodes.Neg,
                    _ => OpCodes.Conv_R8,
                });
                break;
            default:
                code.Emit(OpCodes.Ldarg_2);
                break;
        }
    }
}
