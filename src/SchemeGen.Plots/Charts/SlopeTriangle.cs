using SchemeGen.Plots.Drawing;
using ScottPlot;

namespace SchemeGen.Plots.Charts;

/// <summary>A right triangle whose hypotenuse falls like N^-order, with the order beside its upright leg.</summary>
internal sealed record SlopeTriangle(double Order, Coordinates Start, double Run, bool IsBelow)
{
    // Fractions of the axes: the horizontal leg, the gap to the curve, and the room for the label.
    private const double Width = 0.13, Gap = 0.035, LabelWidth = 0.06;

    /// <summary>The closed line of its sides.</summary>
    public Curve Outline => new("", [Start, End, Corner, Start]);

    private Coordinates End => new(Start.X + Run, Start.Y - Order * Run);

    private Coordinates Corner => IsBelow ? new(Start.X, End.Y) : new(End.X, Start.Y);

    /// <summary>
    /// The triangle beside the stretch of a curve that has most nearly its slope, in a place that is clear of
    /// everything drawn if there is one. Null if no curve has two neighbouring points.
    /// </summary>
    public static SlopeTriangle? Place(
        double order, IEnumerable<Curve> curves, IEnumerable<Curve> drawn, Interval x, Interval y)
    {
        Coordinates[] taken = [.. drawn.SelectMany(curve => curve.Trace(x, y))];
        var candidates =
            from curve in curves
            from side in curve.Points.Zip(curve.Points.Skip(1))
            where side.First.AreReal && side.Second.AreReal
            let slope = (side.First.Y - side.Second.Y) / (side.Second.X - side.First.X)
            from isBelow in (bool[])[true, false]
            let triangle = Beside(order, side.First, side.Second, isBelow, x, y)
            select (Triangle: triangle, Cost: 4 * Math.Abs(slope - order) - x.FractionOf(side.First.X) / 2
                + (isBelow ? 0 : 0.3) + (taken.Any(point => triangle.Covers(point, x, y)) ? 4 : 0));
        return candidates.OrderBy(candidate => candidate.Cost).Select(candidate => candidate.Triangle).FirstOrDefault();
    }

    /// <summary>Adds the triangle and its label.</summary>
    public void Draw(Plot plot)
    {
        plot.Add.ScatterLine(Outline.Points, Style.Grey).LineWidth = 0.9f;
        Coordinates middle = new(Corner.X, (Start.Y + End.Y) / 2);
        Style.Note(plot, Invariant($"{Order:G3}"), middle, IsBelow ? Alignment.MiddleRight : Alignment.MiddleLeft);
    }

    private static SlopeTriangle Beside(
        double order, Coordinates from, Coordinates to, bool isBelow, Interval x, Interval y)
    {
        var run = Math.Min(Width * x.Span, 0.3 * y.Span / order);
        var left = Math.Clamp((from.X + to.X - run) / 2, x.At(LabelWidth), x.At(1 - LabelWidth) - run);
        var onCurve = double.Lerp(from.Y, to.Y, (left + run / 2 - from.X) / (to.X - from.X));
        return new(order, new(left, onCurve + order * run / 2 + (isBelow ? -Gap : Gap) * y.Span), run, isBelow);
    }

    // The point is in fractions of the axes.
    private bool Covers(Coordinates point, Interval x, Interval y)
    {
        var (left, right) =
            (x.FractionOf(Start.X) - (IsBelow ? LabelWidth : 0), x.FractionOf(End.X) + (IsBelow ? 0 : LabelWidth));
        var (top, bottom) = (y.FractionOf(Start.Y), y.FractionOf(End.Y));
        var hypotenuse = Math.Clamp(y.FractionOf(Start.Y - Order * (x.At(point.X) - Start.X)), bottom, top);
        var (low, high) = IsBelow ? (bottom, hypotenuse) : (hypotenuse, top);
        return point.X >= left && point.X <= right && point.Y >= low - Gap / 2 && point.Y <= high + Gap / 2;
    }
}
