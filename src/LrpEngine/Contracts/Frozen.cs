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
        return items as FrozenList<T> ?? new([.. items]);
    }

    public static IReadOnlyDictionary<string, double> Map(IEnumerable<KeyValuePair<string, double>> items) =>
        items as FrozenMap ?? new(new(items));

    private sealed class FrozenList<T>(T[] items) : IReadOnlyList<T>
    {
        private const int MostPrinted = 100;

        public int Count => items.Length;

        public T this[int index] => items[index];

        public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public override bool Equals(object? obj) => obj is FrozenList<T> other && items.SequenceEqual(other);

        public override int GetHashCode() => items.Aggregate(Count, HashCode.Combine);

        public override string ToString()
        {
            string rest = Count > MostPrinted ? ", ..." : "";
            return $"[{string.Join(", ", items.Take(MostPrinted))}{rest}]";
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
