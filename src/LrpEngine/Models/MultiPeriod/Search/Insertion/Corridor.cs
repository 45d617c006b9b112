using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Consecutive periods: the whole horizon, or the few that a step plans again.</summary>
internal readonly record struct Window(int First, int Count)
{
    public int Last => First + Count - 1;
}

/// <summary>
/// The levels that one customer must stay between in a window. Its rows are as in <see cref="DeliveryBounds"/>.
/// </summary>
internal readonly ref struct Corridor
{
    public readonly int Customer;
    public readonly Window Window;
    public readonly ReadOnlySpan<double> Needed;
    public readonly ReadOnlySpan<double> Full;
    public readonly ReadOnlySpan<double> Slack;
    public readonly ReadOnlySpan<double> Latest;

    /// <summary>The level before the window.</summary>
    public readonly double Start;

    /// <summary>Whether it must end at just the last needed level, as visits after the window count on that.</summary>
    public readonly bool HasFixedEnd;

    /// <summary>Over the whole horizon.</summary>
    [MethodImpl(Compile.Inline)]
    public Corridor(DeliveryBounds bounds, int customer)
    {
        Customer = customer;
        Needed = bounds.Needed[customer];
        Full = bounds.Full[customer];
        Slack = bounds.Slack[customer];
        Latest = bounds.Latest[customer];
        Window = new(0, Needed.Length);
    }

    /// <summary>From one level to another.</summary>
    /// <param name="scratch">Has two places for each period.</param>
    [MethodImpl(Compile.Inline)]
    public Corridor(Horizon horizon, int customer, Window window, double start, double end, Span<double> scratch)
    {
        var needed = scratch[..window.Count];
        var full = scratch.Slice(window.Count, window.Count);
        ReadOnlySpan<double> ownNeeded = horizon.Bounds.Needed[customer][window.First..];
        ReadOnlySpan<double> ownFull = horizon.Bounds.Full[customer][window.First..];
        double least = end;
        for (int t = window.Count - 1; t >= 0; t--)
        {
            needed[t] = double.MaxNative(double.MinNative(ownNeeded[t], end), least);
            full[t] = double.MaxNative(double.MinNative(ownFull[t], end), needed[t]);
            least -= horizon.Rule.Most;
        }

        Customer = customer;
        Window = window;
        Needed = needed;
        Full = full;
        Slack = horizon.Bounds.Slack[customer].Slice(window.First, window.Count);
        Latest = needed;
        Start = start;
        HasFixedEnd = true;
    }
}
