namespace SchemeGen.Fem;

/// <summary>How much of a function's integral may be lost. The default is no doubt.</summary>
/// <param name="Error">An estimate of the error.</param>
/// <param name="Magnitude">The integral with which to compare it.</param>
/// <param name="Where">A point near the worst of it.</param>
internal readonly record struct Doubt(double Error, double Magnitude, Point Where);
