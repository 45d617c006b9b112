using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Storage;

/// <summary>An array whose changes can be undone.</summary>
internal sealed class Journal<T>(int length)
    where T : struct
{
    private readonly T[] values = new T[length];
    private readonly bool[] isChanged = new bool[length];
    private readonly (int Index, T Before)[] changes = new (int, T)[length];
    private int count;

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
    public ref T Change(int index)
    {
        if (!isChanged[index])
            (changes[count++], isChanged[index]) = ((index, values[index]), true);
        return ref values[index];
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
