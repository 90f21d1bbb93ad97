namespace SchemeGen;

/// <summary>
/// Integrates the source and the initial value in time, then takes backward differences of the scheme's order. This
/// keeps the order for sources that are unbounded at the start. Above alpha = 1 the initial rate is integrated, and
/// the initial value is subtracted.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class IntegratedSourceAttribute : Attribute
{
    /// <summary>How often the data are integrated, from 1 to 4.</summary>
    public int Times { get; set; } = 1;
}
