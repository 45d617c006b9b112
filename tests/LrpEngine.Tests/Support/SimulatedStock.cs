namespace LrpEngine.Tests.Support;

/// <summary>A route's stock, played forward one unit of demand at a time.</summary>
internal sealed class SimulatedStock(double start)
{
    public Rng Random = new(7);

    private readonly Queue<(double Time, double Quantity)> due = new();
    private double net = start;

    public bool LosesSales { get; init; }

    public double Now { get; private set; }

    /// <summary>On hand and on order, less what is owed.</summary>
    public double Position { get; private set; } = start;

    public double Orders { get; private set; }

    public double Held { get; private set; }

    public double Short { get; private set; }

    public void WaitUntil(double time)
    {
        while (due.TryPeek(out var delivery) && delivery.Time <= time)
        {
            Held += Math.Max(0, net) * (delivery.Time - Now);
            Now = delivery.Time;
            net += due.Dequeue().Quantity;
        }
        Held += Math.Max(0, net) * (time - Now);
        Now = time;
    }

    public void Sell()
    {
        double missing = 1 - Math.Clamp(net, 0, 1);
        double taken = LosesSales ? 1 - missing : 1;
        Short += missing;
        net -= taken;
        Position -= taken;
    }

    public void Order(double quantity, double leadTime)
    {
        due.Enqueue((Now + leadTime, quantity));
        Position += quantity;
        Orders += 1;
    }
}
