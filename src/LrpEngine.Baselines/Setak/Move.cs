namespace LrpEngine.Baselines.Setak;

internal enum MoveKind
{
    Swap,
    Inversion,
    Insertion,
}

/// <summary>One of the paper's three changes to an order, between two positions.</summary>
internal readonly record struct Move(MoveKind Kind, int From, int To)
{
    public void Apply(int[] order)
    {
        int moved = order[From];
        int low = Math.Min(From, To);
        int span = Math.Abs(To - From);
        if (Kind == MoveKind.Swap)
        {
            order[From] = order[To];
            order[To] = moved;
        }
        else if (Kind == MoveKind.Inversion)
            Array.Reverse(order, low, span + 1);
        else
        {
            Array.Copy(order, From < To ? low + 1 : low, order, From < To ? low : low + 1, span);
            order[To] = moved;
        }
    }
}
