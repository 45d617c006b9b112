namespace LrpEngine.Routing.Storage;

/// <summary>A route outside any chain: ids and totals, never changed, so that plans can share it.</summary>
/// <param name="Excess">The moderate price of the limits that it breaks; 0 if it breaks none.</param>
internal sealed record Route(Home Home, int[] Stops, double Load, double Length, double Cost, double Excess)
{
    public int Depot => Home.Depot;

    /// <summary>One for each stop; empty in a problem whose routes have one trip and only whole visits.</summary>
    public Visit[] Visits { get; init; } = [];

    /// <summary>The sum of its customers' rows of usage, in a model that prices stock.</summary>
    public double[] Usage { get; init; } = [];

    public int Trips => Storage.Visits.Trips(Visits);

    public double ShareAt(int stop) => Storage.Visits.ShareAt(Visits, stop);
}
