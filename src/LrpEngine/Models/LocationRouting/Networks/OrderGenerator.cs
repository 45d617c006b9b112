using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>
/// Turns a generated problem's demands into days of order lines. No order is larger than its customer's demand was, so
/// every day has a plan.
/// </summary>
internal sealed record OrderGenerator(int Days, long Seed)
{
    // The part of the customers who order on the mean day, on the peak day, and at least.
    private const double MeanShare = 0.5;
    private const double PeakShare = 0.7;
    private const double LeastShare = 0.1;

    private const int LinesPerOrder = 3;

    // An order is from this part of the customer's demand to all of it.
    private const double LeastOrder = 0.6;

    // How much the season and chance move a day, where the days of the week move it by up to 1.
    private const double SeasonSwing = 0.6;
    private const double Noise = 0.3;

    // Sets these draws apart from those of the sites.
    private const long OrderStream = 2L << 48;

    // A Monday. Nobody orders on Sundays.
    private static readonly DateOnly FirstDay = new(2026, 1, 5);
    private static readonly double[] WeekdaySwings = [0.4, -0.3, -0.2, 0.1, 1, -1];

    private static readonly string[] Amounts = ["demand", "volume", "pickup", "pickupVolume"];

    /// <summary>The smallest demand of a line. That of every customer must be at least five times as much.</summary>
    public double Grain { get; init; } = 1;

    /// <exception cref="InvalidInputException">There would be too many lines.</exception>
    public void RequireRoom(int customers)
    {
        double lines = Days * (MeanShare * customers + 1) * LinesPerOrder;
        if (lines <= NetworkSchema.MostOrderLines)
            return;
        throw new InvalidInputException(
            "--days",
            $"gives about {lines:N0} order lines, and the engine takes {NetworkSchema.MostOrderLines:N0}",
            DiagnosticCode.TooLarge
        );
    }

    /// <summary>For a problem whose routes were driven once.</summary>
    public void AddTo(ProblemTables tables)
    {
        AddOrders(tables);
        ScaleWhatIsPaidOnce(tables);
    }

    /// <summary>The lines take the place of the customers' amounts, and no cost changes.</summary>
    public void AddOrders(ProblemTables tables)
    {
        tables.Set("name", $"{tables.Text("name")}-{Days}days");
        var customers = tables["customers"];
        var random = Rng.FromSeed(Seed ^ OrderStream);
        foreach (var (day, share) in DrawShares(ref random).Index())
        {
            string id = $"{FirstDay.AddDays(day + day / WeekdaySwings.Length):O}";

            // Each is drawn with the chance that leaves just so many in the end (Knuth's selection sampling).
            int wanted = Math.Max(1, (int)Math.Round(share * customers.Rows));
            for (int row = 0; row < customers.Rows; row++)
            {
                if (random.Below(customers.Rows - row) >= wanted)
                    continue;
                AddOrder(tables["orders"], customers, row, id, ref random);
                wanted--;
            }
        }
        foreach (int field in Amounts.Select(customers.Schema.IndexOf))
        {
            for (int row = 0; row < customers.Rows; row++)
                customers.Clear(row, field);
        }
    }

    private void AddOrder(Table lines, Table customers, int customer, string day, ref Rng random)
    {
        double usual = (customers.Numbers("demand")[customer] ?? 0) / Grain;
        int left = (int)random.Between(LeastOrder * usual, usual, decimals: 0);
        for (int later = LinesPerOrder - 1; later >= 0; later--)
        {
            int demand = later == 0 ? left : 1 + random.Below(left - later);
            left -= demand;
            var line = lines.Add().With("customer", customers.Texts("id").At(customer)).With("day", day);
            foreach (string field in Amounts)
            {
                if (customers.Numbers(field)[customer] is { } amount)
                    line.With(field, Math.Round(amount * demand / usual, 2));
            }
        }
    }

    private static void Scale(Table table, string field, double factor)
    {
        NumberColumn costs = table.Numbers(field);
        for (int row = 0; row < table.Rows; row++)
        {
            if (costs[row] is { } cost)
                new NewRow(table, row).With(field, Math.Round(factor * cost));
        }
    }

    /// <summary>The part of the customers who order on each day.</summary>
    private double[] DrawShares(ref Rng random)
    {
        var swings = new double[Days];
        for (int day = 0; day < Days; day++)
        {
            double season = SeasonSwing * Math.Sin(Math.PI * day / Days);
            swings[day] = WeekdaySwings[day % WeekdaySwings.Length] + season + Noise * random.NextGaussian();
        }
        double mean = swings.Average();
        double slope = Days == 1 ? 0 : (PeakShare - MeanShare) / (swings.Max() - mean);
        return Array.ConvertAll(swings, swing => Math.Max(LeastShare, MeanShare + slope * (swing - mean)));
    }

    /// <summary>So that it weighs against the routes of all days as it did against those of one.</summary>
    private void ScaleWhatIsPaidOnce(ProblemTables tables)
    {
        double work = Days * MeanShare * (1 + LeastOrder) / 2;
        Scale(tables["depots"], "openingCost", work);
        Scale(tables["plants"], "openingCost", work);
        Scale(tables.Settings, "newDepots.openingCost", work);
        Scale(tables["vehicles"], "ownershipCost", Days);
        Scale(tables.Settings, "vehicle.ownershipCost", Days);
    }
}
