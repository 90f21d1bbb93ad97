namespace SchemeGen;

/// <summary>
/// Integrates the source and the initial value in time, then takes backward differences of the scheme's order. This
/// keeps the order for sources that are unbounded at the start. Alpha is at most 1.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class IntegratedSourceAttribute : Attribute
{
    /// <summary>How often the data are integrated, from 1 to 4.</summary>
    public int Times { get; set; } = 1;
}
