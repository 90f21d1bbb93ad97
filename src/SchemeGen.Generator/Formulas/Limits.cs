namespace SchemeGen.Generator.Formulas;

/// <summary>The limits that keep the compiler prompt on any input.</summary>
internal static class Limits
{
    public const int Length = 2000;
    public const int Nesting = 32;
    public const int Chain = 100;
    public const int Degree = 32;
    public const int Terms = 16;
    public const int Digits = 600;
    public const int Order = 12;
    public const int Corrections = 8;
    public const int Parameters = 8;
    private const int Operations = 400_000;

    // Operations are counted, not timed, so that a declaration compiles on every machine or on none.
    [ThreadStatic]
    private static long spent;

    /// <summary>Starts the count of operations for a new declaration.</summary>
    public static void Reset() => spent = 0;

    /// <summary>Does work that repeats earlier work for other values, with a count of its own.</summary>
    public static T Apart<T>(Func<T> work)
    {
        var before = spent;
        try
        {
            spent = 0;
            return work();
        }
        finally
        {
            spent = before;
        }
    }

    /// <summary>Counts operations of exact arithmetic.</summary>
    public static void Spend(long operations)
    {
        spent += operations;
        Require(spent, Operations, "The number of operations of exact arithmetic for this formula");
    }

    /// <summary>Refuses the formula if a quantity is past its limit.</summary>
    public static void Require(double value, int limit, string quantity)
    {
        if (value > limit)
        {
            throw new FaultException(Rules.Limit, Invariant($"{quantity} reaches {value}, but the limit is {limit}."));
        }
    }
}
