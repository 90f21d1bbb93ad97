using System.Collections;

namespace SchemeGen.Generator.Analysis;

/// <summary>An array that compares by its elements, so that the compiler can tell that nothing has changed.</summary>
internal sealed record EquatableArray<T> : IReadOnlyList<T>
{
    private readonly T[] items;

    public EquatableArray(IEnumerable<T> items) => this.items = [.. items];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public bool Equals(EquatableArray<T>? other) => other is not null && items.SequenceEqual(other.items);

    public override int GetHashCode() => items.Aggregate(0, (hash, item) => 31 * hash + (item?.GetHashCode() ?? 0));

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
