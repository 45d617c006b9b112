using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LrpEngine.Search;

/// <summary>Writes numbers as they lie in memory, so that a unit arrives the same to the last bit.</summary>
internal sealed class WireWriter
{
    private readonly ArrayBufferWriter<byte> bytes = new();

    public WireWriter Put<T>(T value)
        where T : unmanaged
    {
        bytes.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));
        return this;
    }

    public WireWriter Array<T>(T[]? values)
        where T : unmanaged
    {
        Put(values?.Length ?? -1);
        bytes.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        return this;
    }

    public WireWriter Text(string? text) => Array(text?.ToCharArray());

    public WireWriter Each<T>(T[] items, Action<T> write)
    {
        Put(items.Length);
        foreach (var item in items)
            write(item);
        return this;
    }

    public byte[] ToBytes() => bytes.WrittenSpan.ToArray();
}

/// <summary>
/// Reads what a <see cref="WireWriter"/> wrote, and believes no length or id. A fault is an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class WireReader(byte[] bytes)
{
    private int at;

    public static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException(fault);
    }

    public T Get<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    /// <summary>A number from 0 up to, but not including, <paramref name="bound"/>.</summary>
    public int Id(int bound)
    {
        int id = Get<int>();
        Require((uint)id < (uint)bound, "an id is out of range");
        return id;
    }

    public int[] Ids(int bound)
    {
        int[] ids = Array<int>();
        Require(
            !ids.AsSpan().ContainsAnyExceptInRange(0, bound - 1) && (bound > 0 || ids.Length == 0),
            "an id is out of range"
        );
        return ids;
    }

    public T[] Array<T>(int? length = null)
        where T : unmanaged => Optional<T>(length) ?? throw new InvalidDataException("a list is missing");

    public T[]? Optional<T>(int? length)
        where T : unmanaged
    {
        int count = Get<int>();
        if (count < 0)
            return null;
        Require(count == (length ?? count), "a list has the wrong length");
        var source = Take((long)count * Unsafe.SizeOf<T>());
        var values = new T[count];
        source.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public string Text() => new(Array<char>());

    public string? OptionalText() => Optional<char>(length: null) is { } text ? new(text) : null;

    /// <summary>All that has not been read.</summary>
    public byte[] Rest() => Take(bytes.Length - at).ToArray();

    public T[] Each<T>(Func<T> read)
    {
        var items = new T[Id(bytes.Length - at)];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    private ReadOnlySpan<byte> Take(long count)
    {
        Require(count <= bytes.Length - at, "the message is cut off");
        var taken = bytes.AsSpan(at, (int)count);
        at += taken.Length;
        return taken;
    }
}
