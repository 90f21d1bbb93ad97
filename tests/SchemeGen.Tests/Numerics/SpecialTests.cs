using SchemeGen.Numerics;

namespace SchemeGen.Tests.Numerics;

// Tabulated values are from mpmath at 50 digits.
public class SpecialTests
{
    private const double Epsilon = 2.220446049250313e-16;

    [Theory]
    [InlineData(1e-300, 9.999999999999999e+299)]
    [InlineData(1e-09, 999999999.4227843)]
    [InlineData(0.1, 9.51350769866873)]
    [InlineData(0.5, 1.772453850905516)]
    [InlineData(0.75, 1.2254167024651776)]
    [InlineData(1.3, 0.8974706963062772)]
    [InlineData(1.4616, 0.885603194853648)]
    [InlineData(2.5, 1.329340388179137)]
    [InlineData(7.77, 3181.543530989025)]
    [InlineData(31.9, 5.824489851553365e+33)]
    [InlineData(127.3, 1.013743935497854e+212)]
    [InlineData(171.6, 1.5858969096672565e+308)]
    [InlineData(-1e-12, -1000000000000.5773)]
    [InlineData(-0.5, -3.544907701811032)]
    [InlineData(-0.999999999, -1000000028.7047166)]
    [InlineData(-3.0000000001, 1666666528.556707)]
    [InlineData(-7.3, 0.000418387873013548)]
    [InlineData(-63.7, 1.0674341406308558e-88)]
    [InlineData(-150.25, -2.2197139309494306e-263)]
    [InlineData(-169.5, 5.6482208842233253e-306)]
    public void GammaAndItsReciprocalAreGoodToTheLastDigits(double x, double expected)
    {
        Assert.Equal(1, Special.Gamma(x) / expected, 2 * Epsilon);
        Assert.Equal(1, Special.ReciprocalGamma(x) * expected, 2 * Epsilon);
    }

    [Fact]
    public void GammaGivesFactorialsExactly()
    {
        var factorial = 1.0;
        for (var n = 1; n <= 22; n++)
        {
            factorial *= n;
            Assert.Equal(factorial, Special.Gamma(n + 1));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(-150)]
    [InlineData(-1e300)]
    public void AtAPoleGammaThrowsAndItsReciprocalIsZero(double x)
    {
        Assert.Equal(0, Special.ReciprocalGamma(x));
        Assert.Contains("pole", Assert.Throws<ArgumentOutOfRangeException>(() => Special.Gamma(x)).Message);
    }

    [Fact]
    public void ValuesOutOfRangeSaturateWithTheRightSign()
    {
        Assert.Equal(double.PositiveInfinity, Special.Gamma(171.7));
        Assert.Equal(double.PositiveInfinity, Special.Gamma(1e300));
        Assert.Equal(0, Special.ReciprocalGamma(double.PositiveInfinity));
        Assert.Equal(double.NegativeInfinity, Special.ReciprocalGamma(-200.5));
        Assert.Equal(double.PositiveInfinity, Special.ReciprocalGamma(-1001.5));
        Assert.Equal(double.NegativeInfinity, Special.Zeta(-1001));
        Assert.Equal(1, Special.Zeta(double.PositiveInfinity));
    }

    [Theory]
    [InlineData(0, -0.5)]
    [InlineData(-2, 0)]
    [InlineData(-150, 0)]
    [InlineData(1e-09, -0.5000000009189385)]
    [InlineData(0.3, -0.904559257253984)]
    [InlineData(0.5, -1.4603545088095868)]
    [InlineData(0.999999, -999999.4227556522)]
    [InlineData(1.000001, 1000000.5772980044)]
    [InlineData(1.5, 2.612375348685488)]
    [InlineData(2, 1.6449340668482264)]
    [InlineData(7.5, 1.005826727536523)]
    [InlineData(40, 1.0000000000009095)]
    [InlineData(-1e-09, -0.49999999908106146)]
    [InlineData(-0.3, -0.29381306812972124)]
    [InlineData(-1, -0.08333333333333333)]
    [InlineData(-1.5, -0.025485201889833036)]
    [InlineData(-2.000000001, 3.0448459544828144e-11)]
    [InlineData(-7.7, 0.002207661149043636)]
    [InlineData(-31.3, 683659645.8345547)]
    [InlineData(-63.9, 4.130314809158566e+36)]
    [InlineData(-127.5, 1.3077746295044195e+112)]
    [InlineData(-150.4, 7.144232688174472e+142)]
    [InlineData(-255.5, 1.401011708795898e+301)]
    public void ZetaIsGoodToTheLastDigits(double s, double expected) =>
        Assert.Equal(expected, Special.Zeta(s), 16 * Epsilon * Math.Abs(expected));

    [Fact]
    public void ArgumentsWithoutAValueAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Special.Gamma(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Special.ReciprocalGamma(double.NegativeInfinity));
        Assert.Throws<ArgumentOutOfRangeException>(() => Special.Zeta(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Special.Zeta(1));
    }
}
