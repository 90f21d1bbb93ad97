using System.Reflection;
using System.Reflection.Metadata;

namespace SchemeGen.Fem;

/// <summary>A caller's function as an expression in its arguments, constants and variables.</summary>
internal abstract class Formula
{
    /// <summary>What a formula may depend on.</summary>
    [Flags]
    public enum Inputs
    {
        None = 0,
        Place = 1,
        Time = 2,
        State = 4,
        Variables = 8,
    }

    /// <summary>What it depends on.</summary>
    public abstract Inputs Reads { get; }

    /// <summary>Whether its value differs from point to point.</summary>
    public bool Varies => (Reads & (Inputs.Place | Inputs.State)) != 0;

    /// <summary>Its nodes, with a shared part counted each time that it occurs.</summary>
    public virtual int Size => 1;

    /// <summary>It and all its parts.</summary>
    public virtual IEnumerable<Formula> Parts => [this];

    /// <summary>t or u.</summary>
    public sealed class Argument(Inputs kind) : Formula
    {
        public override Inputs Reads => kind;
    }

    /// <summary>A coordinate of the point, or without an axis the point itself.</summary>
    public sealed class Coordinate(int? axis) : Formula
    {
        public int? Axis => axis;

        public override Inputs Reads => Inputs.Place;
    }

    /// <summary>A number.</summary>
    public sealed class Literal(double value) : Formula
    {
        public double Value => value;

        public override Inputs Reads => Inputs.None;
    }

    /// <summary>
    /// What some fields lead to, from a static one or from the function's object, which holds what a lambda captures.
    /// </summary>
    public sealed class Variable(FieldInfo[] path) : Formula
    {
        public FieldInfo[] Path => path;

        public override Inputs Reads => Inputs.Variables;
    }

    /// <summary>An arithmetic instruction, or a call of a function that has no side effects.</summary>
    public sealed class Operation : Formula
    {
        public Operation(ILOpCode code, params Formula[] operands)
        {
            (Code, Operands, Size) = (code, operands, 1);
            foreach (var operand in operands)
            {
                (Reads, Size) = (Reads | operand.Reads, Size + operand.Size);
            }
        }

        public ILOpCode Code { get; }

        public Formula[] Operands { get; }

        public MethodInfo? Callee { get; init; }

        public override Inputs Reads { get; }

        public override int Size { get; }

        public override IEnumerable<Formula> Parts => Operands.SelectMany(operand => operand.Parts).Append(this);
    }
}
