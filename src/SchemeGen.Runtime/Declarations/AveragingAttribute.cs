namespace SchemeGen;

/// <summary>
/// Averages the right-hand side over the steps, as Crank-Nicolson schemes do. The order is then that of
/// omega(z) / b(z), and alpha is at most 1.
/// </summary>
/// <param name="formula">b(z), with b(1) = 1: <c>1 - alpha/2 + alpha*z/2</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AveragingAttribute(string formula) : Attribute
{
    /// <summary>The formula, as written.</summary>
    public string Formula { get; } = formula;
}
