using SchemeGen.Fem;

namespace SchemeGen.Files;

/// <summary>Fields that can share a file: they have one space, and distinct names.</summary>
internal sealed class NamedFields
{
    public NamedFields(params (string Name, Field Field)[] fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        ColumnNames.Check(Array.ConvertAll(fields, named => named.Name));
        foreach (var (name, field) in fields)
        {
            ArgumentNullException.ThrowIfNull(field);
            if (!field.Space.Matches(fields[0].Field.Space))
            {
                throw new ArgumentException(
                    $"The fields '{fields[0].Name}' and '{name}' are in different spaces, so they need separate files.",
                    nameof(fields));
            }
        }

        Space = fields is [var first, ..]
            ? first.Field.Space
            : throw new ArgumentException("A file needs at least one field.", nameof(fields));
        Arrays = Array.ConvertAll(fields, named => (named.Name, named.Field.Values.AsMemory()));
    }

    public LagrangeSpace Space { get; }

    public (string Name, ReadOnlyMemory<double> Values)[] Arrays { get; }
}
