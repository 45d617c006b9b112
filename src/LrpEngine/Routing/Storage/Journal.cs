using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Storage;

/// <summary>
/// An array whose changes can be undone: the engine's one way to undo. It keeps a copy of each entry from before its
/// first change in a transaction.
/// </summary>
/// <param name="values">Its owner may read them freely, and write to an entry after <see cref="Change"/>.</param>
/// <param name="mostChanges">The most entries that one transaction may change.</param>
internal sealed class Journal<T>(T[] values, int mostChanges)
    where T : struct
{
    private readonly bool[] isChanged = new bool[values.Length];
    private readonly (int Index, T Before)[] changes = new (int, T)[mostChanges];
    private int count;

    public Journal(int length)
        : this(new T[length], length) { }

    /// <summary>For setting up, outside any transaction.</summary>
    public Span<T> Values => values;

    /// <summary>The entries that this transaction has changed, each once, as they were before it.</summary>
    public ReadOnlySpan<(int Index, T Before)> Changes => changes.AsSpan(0, count);

    public ref readonly T this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get => ref values[index];
    }

    [MethodImpl(Compile.Inline)]
    public bool IsChanged(int index) => isChanged[index];

    /// <summary>Makes an entry safe to change.</summary>
    [MethodImpl(Compile.Inline)]
    public ref T Change(int index)
    {
        ref var value = ref values[index];
        if (isChanged[index])
            return ref value;
        isChanged[index] = true;
        ref var change = ref changes[count++];
        change.Index = index;
        change.Before = value;
        return ref value;
    }

    [MethodImpl(Compile.Inline)]
    public void Commit()
    {
        foreach (ref readonly var change in Changes)
            isChanged[change.Index] = false;
        count = 0;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        foreach (ref readonly var change in Changes)
        {
            values[change.Index] = change.Before;
            isChanged[change.Index] = false;
        }

        count = 0;
    }
}
