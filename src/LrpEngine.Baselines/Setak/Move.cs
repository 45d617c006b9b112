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
    public const int Kinds = 3;

    /// <summary>The move that undoes this one.</summary>
    public Move Inverse => Kind == MoveKind.Insertion ? new(Kind, To, From) : this;

    public void Apply(int[] order)
    {
        if (Kind == MoveKind.Swap)
            (order[From], order[To]) = (order[To], order[From]);
        else if (Kind == MoveKind.Inversion)
            Array.Reverse(order, Math.Min(From, To), Math.Abs(To - From) + 1);
        else
            Insert(order);
    }

    private void Insert(int[] order)
    {
        int moved = order[From];
        if (From < To)
            Array.Copy(order, From + 1, order, From, To - From);
        else
            Array.Copy(order, To, order, To + 1, From - To);
        order[To] = moved;
    }
}
