using System.Collections;
using System.Collections.ObjectModel;

namespace LrpEngine;

/// <summary>
/// Copies that nobody can change, and that compare and print by their items, as the records that hold them do.
/// </summary>
internal static class Frozen
{
    public static IReadOnlyList<T> List<T>(IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return items as FrozenList<T> ?? new(new Lazy<T[]>(items.ToArray()));
    }

    /// <summary>A list that is made when it is first read.</summary>
    public static IReadOnlyList<T> Later<T>(Func<T[]> make) => new FrozenList<T>(new(make));

    public static IReadOnlyDictionary<string, double> Map(IEnumerable<KeyValuePair<string, double>> items) =>
        items as FrozenMap ?? new(new(items));

    private sealed class FrozenList<T>(Lazy<T[]> items) : IReadOnlyList<T>
    {
        private const int MostPrinted = 100;

        public int Count => Items.Length;

        private T[] Items => items.Value;

        public T this[int index] => Items[index];

        public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)Items).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public override bool Equals(object? obj) => obj is FrozenList<T> other && Items.SequenceEqual(other);

        public override int GetHashCode() => Items.Aggregate(Count, HashCode.Combine);

        public override string ToString()
        {
            string rest = Count > MostPrinted ? ", ..." : "";
            return $"[{string.Join(", ", Items.Take(MostPrinted))}{rest}]";
        }
    }

    private sealed class FrozenMap(Dictionary<string, double> items) : ReadOnlyDictionary<string, double>(items)
    {
        public override bool Equals(object? obj) =>
            obj is FrozenMap other && Count == other.Count && this.All(other.Contains);

        public override int GetHashCode() =>
            this.Aggregate(0, (hash, item) => hash ^ HashCode.Combine(item.Key, item.Value));

        public override string ToString()
        {
            var pairs = this.Select(item => $"{item.Key}: {item.Value}");
            return "{" + string.Join(", ", pairs) + "}";
        }
    }
}
