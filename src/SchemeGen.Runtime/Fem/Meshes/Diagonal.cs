namespace SchemeGen.Fem;

/// <summary>How the squares of a built-in mesh are cut into triangles.</summary>
public enum Diagonal
{
    /// <summary>From lower left to upper right.</summary>
    Rising,

    /// <summary>From upper left to lower right.</summary>
    Falling,
}
