using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Storage;

/// <summary>
/// Gives each slot a journalled header and a block of an arena, all of one size. A slot moves to a spare block at its
/// first change, so an undo only trades blocks back. The owner keeps the arena, and copies what it needs of a slot that
/// moves.
/// </summary>
internal sealed class Blocks<THeader>
    where THeader : struct
{
    /// <summary>The most slots that one transaction may change, unless the owner asks for more.</summary>
    public const int MostTouched = 24;

    public readonly THeader[] Headers;

    /// <summary>For each slot, where its block begins.</summary>
    public readonly int[] Starts;

    private readonly Journal<THeader> journal;

    // The spare blocks. One that a transaction has taken holds the place of the block that it replaced.
    private readonly int[] spares;

    public Blocks(int slots, int stride, int mostTouched = MostTouched)
    {
        Headers = new THeader[slots];
        Starts = new int[slots];
        Stride = stride;
        journal = new(Headers, mostTouched);
        spares = new int[mostTouched];
        for (int slot = 0; slot < slots; slot++)
            Starts[slot] = slot * stride;
        for (int spare = 0; spare < mostTouched; spare++)
            spares[spare] = (slots + spare) * stride;
    }

    /// <summary>The size of a block.</summary>
    public int Stride { get; }

    public int ArenaSize => (Headers.Length + spares.Length) * Stride;

    /// <summary>The slots that this transaction has touched, with their headers from before it.</summary>
    public ReadOnlySpan<(int Index, THeader Before)> Changes => journal.Changes;

    [MethodImpl(Compile.Inline)]
    public bool IsTouched(int slot) => journal.IsChanged(slot);

    [MethodImpl(Compile.Inline)]
    public bool MayTouch(int slot) => Changes.Length < spares.Length || IsTouched(slot);

    /// <summary>Where the block of one of the <see cref="Changes"/> began before it moved.</summary>
    [MethodImpl(Compile.Inline)]
    public int FormerStart(int change) => spares[change];

    /// <summary>Moves a slot that is not yet touched, and returns where it was.</summary>
    [MethodImpl(Compile.Inline)]
    public int Move(int slot)
    {
        ref int spare = ref spares[Changes.Length];
        journal.Change(slot);
        (Starts[slot], spare) = (spare, Starts[slot]);
        return spare;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        var changes = Changes;
        for (int i = 0; i < changes.Length; i++)
        {
            ref int start = ref Starts[changes[i].Index];
            (start, spares[i]) = (spares[i], start);
        }

        journal.Undo();
    }

    [MethodImpl(Compile.Inline)]
    public void Commit() => journal.Commit();
}
