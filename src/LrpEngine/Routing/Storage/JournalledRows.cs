using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Storage;

/// <summary>A table whose changes can be undone. A row is copied at its first change in a transaction.</summary>
internal sealed class JournalledRows<T>
    where T : struct
{
    // A row needs no header, so the least one stands in.
    private readonly Blocks<bool> blocks;
    private readonly T[] cells;

    // The blocks' own, kept here since every read needs them.
    private readonly int[] starts;
    private readonly int width;

    /// <param name="mostChanges">The most rows that one transaction may change.</param>
    public JournalledRows(int count, int width, int mostChanges)
    {
        blocks = new(count, width, mostChanges);
        cells = new T[blocks.ArenaSize];
        starts = blocks.Starts;
        this.width = width;
    }

    public int Count => blocks.Starts.Length;

    public ReadOnlySpan<T> this[int row]
    {
        [MethodImpl(Compile.Inline)]
        get => Writable(row);
    }

    /// <summary>Makes a row safe to change.</summary>
    [MethodImpl(Compile.Inline)]
    public Span<T> Change(int row)
    {
        if (blocks.IsTouched(row))
            return Writable(row);
        int old = blocks.Move(row);
        var moved = Writable(row);
        cells.AsSpan(old, moved.Length).CopyTo(moved);
        return moved;
    }

    /// <summary>For setting up, outside any transaction.</summary>
    [MethodImpl(Compile.Inline)]
    public Span<T> Writable(int row) => cells.AsSpan(starts[row], width);

    [MethodImpl(Compile.Inline)]
    public void Commit() => blocks.Commit();

    [MethodImpl(Compile.Inline)]
    public void Undo() => blocks.Undo();
}
