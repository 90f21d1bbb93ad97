using ScottPlot;

namespace SchemeGen.Plots.Drawing;

/// <summary>The look of every picture. Curves differ in colour and in dashes or markers, for print in grey.</summary>
internal static class Style
{
    public const float TickSize = 12, LabelSize = 14;

    // The palette of Okabe and Ito, which readers with any colour vision can tell apart.
    private static readonly Color[] Palette =
        Color.FromHex(["0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000"]);

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown, MarkerShape.OpenCircle,
    ];

    private static readonly LinePattern[] Dashes =
        [LinePattern.Solid, new([7, 4], 0, "dashed"), new([8, 3, 2, 3], 0, "dash-dot"), new([2, 3], 0, "dotted")];

    /// <summary>The colour of guides.</summary>
    public static Color Grey { get; } = Color.FromHex("444444");

    public static Color ColourOf(int curve) => Palette[curve % Palette.Length];

    public static MarkerShape MarkerOf(int curve) => Markers[curve % Markers.Length];

    public static LinePattern DashesOf(int curve) => Dashes[curve % Dashes.Length];

    /// <summary>An empty plot with a faint grid.</summary>
    public static Plot NewPlot()
    {
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Grid.MajorLineColor = Color.FromHex("EBEBEB");
        (plot.Legend.FontName, plot.Legend.FontSize) = (Typeface.Name, TickSize);
        (plot.Legend.ShadowColor, plot.Legend.OutlineColor) = (Colors.Transparent, Color.FromHex("BBBBBB"));
        (plot.Legend.SymbolWidth, plot.Legend.Margin) = (28, new(8));
        foreach (var axis in plot.Axes.GetAxes())
        {
            Apply(axis, "");
        }

        return plot;
    }

    /// <summary>Sets the fonts and the text of an axis.</summary>
    public static void Apply(IAxis axis, string label)
    {
        Apply(axis.Label, label, LabelSize);
        Apply(axis.TickLabelStyle, "", TickSize);
        (axis.FrameLineStyle.Hairline, axis.MajorTickStyle.Hairline, axis.MinorTickStyle.Hairline) =
            (false, false, false);
        (axis.FrameLineStyle.Width, axis.MajorTickStyle.Width, axis.MinorTickStyle.Width) = (1, 1, 0.5f);
        axis.MinorTickStyle.AntiAlias = true;
    }

    /// <summary>Sets the font and the text of a label.</summary>
    public static void Apply(LabelStyle label, string text, float size) =>
        (label.Text, label.FontName, label.FontSize, label.Bold) = (text, Typeface.Name, size, false);

    /// <summary>Writes a small note into a plot.</summary>
    public static void Note(Plot plot, string text, Coordinates at, Alignment alignment)
    {
        var note = plot.Add.Text(text, at);
        Apply(note.LabelStyle, text, TickSize);
        (note.LabelFontColor, note.LabelAlignment, note.LabelPadding) = (Grey, alignment, 0);
        note.OffsetX = alignment switch { Alignment.MiddleLeft => 4, Alignment.MiddleRight => -4, _ => 0 };
    }
}
