using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Storage;

/// <summary>
/// Gives each path a block of an arena, with transactions. A path moves to a spare block at its first change, so an
/// undo and a commit only trade blocks. The owner keeps the arena, and copies what it needs of a path that moves.
/// </summary>
internal sealed class PathBlocks<THeader>
    where THeader : struct
{
    /// <summary>The most paths that one transaction may change.</summary>
    public const int MostTouched = 24;

    public readonly THeader[] Headers;

    /// <summary>For each slot, where its block begins.</summary>
    public readonly int[] Starts;

    public readonly bool[] IsTouched;

    private readonly Entry[] journal = new Entry[MostTouched];
    private readonly int[] spares = new int[MostTouched];
    private int touched;

    public PathBlocks(int slots, int stride)
    {
        Headers = new THeader[slots];
        Starts = new int[slots];
        IsTouched = new bool[slots];
        Stride = stride;
        for (int slot = 0; slot < slots; slot++)
            Starts[slot] = slot * stride;
        for (int spare = 0; spare < MostTouched; spare++)
            spares[spare] = (slots + spare) * stride;
    }

    /// <summary>The size of a block.</summary>
    public int Stride { get; }

    public int ArenaSize => (Headers.Length + MostTouched) * Stride;

    /// <summary>The paths that this transaction has touched, as they were before it.</summary>
    public ReadOnlySpan<Entry> Journal => journal.AsSpan(0, touched);

    [MethodImpl(Compile.Inline)]
    public bool MayTouch(int slot) => touched < MostTouched || IsTouched[slot];

    /// <summary>Moves a path that is not yet touched, and returns where it was.</summary>
    [MethodImpl(Compile.Inline)]
    public int Move(int slot)
    {
        int old = Starts[slot];
        journal[touched] = new(slot, old, Headers[slot]);
        Starts[slot] = spares[touched++];
        IsTouched[slot] = true;
        return old;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        foreach (ref readonly var entry in Journal)
        {
            Headers[entry.Slot] = entry.Before;
            Starts[entry.Slot] = entry.Start;
            IsTouched[entry.Slot] = false;
        }
        touched = 0;
    }

    [MethodImpl(Compile.Inline)]
    public void Commit()
    {
        for (int i = 0; i < touched; i++)
        {
            spares[i] = journal[i].Start;
            IsTouched[journal[i].Slot] = false;
        }
        touched = 0;
    }

    internal readonly record struct Entry(int Slot, int Start, THeader Before);
}
