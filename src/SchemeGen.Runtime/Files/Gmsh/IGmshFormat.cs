namespace SchemeGen.Files;

/// <summary>The sections whose layout depends on the version of the format.</summary>
internal interface IGmshFormat
{
    /// <summary>What reads the body of a section into the model; null if a mesh does not need the section.</summary>
    Action? ReaderOf(string section);
}
