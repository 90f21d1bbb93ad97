namespace SchemeGen.Fem;

/// <summary>A place, no wider than a cell or two, where a function stands out from all that surrounds it.</summary>
/// <param name="Centre">Its middle.</param>
/// <param name="Radius">Its radius, to within a factor of 2.</param>
/// <param name="Share">The radius as a share of an edge of the cell.</param>
/// <param name="Height">How far the function is from its surroundings there.</param>
/// <param name="Mass">About the integral of that difference.</param>
internal sealed record Spot(Point Centre, double Radius, double Share, double Height, double Mass)
{
    /// <summary>Whether a point at which the run samples the function is known to lie in the spot.</summary>
    public bool IsAtSample { get; init; }

    /// <summary>Whether some of the spot may lie within a distance of a point.</summary>
    public bool IsWithin(double distance, Point p) => (p - Centre).Length <= distance + 2 * Radius;
}
