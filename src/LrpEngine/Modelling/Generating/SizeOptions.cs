namespace LrpEngine.Modelling.Generating;

/// <summary>The options that size a problem of customers and candidate depots.</summary>
internal static class SizeOptions
{
    public const int DefaultCustomers = 100;

    public static readonly CountOption Customers = new("--customers", "[default: 100]", 0, SharedSchema.MostCustomers);

    public static readonly CountOption Depots = new(
        "--depots",
        "Candidate depots. [default: the square root of the customers]",
        1,
        SharedSchema.MostDepots
    );

    public static (int Customers, int Depots) Read(GeneratorArguments arguments)
    {
        int customers = arguments.Count(Customers) ?? DefaultCustomers;
        int depots = arguments.Count(Depots) ?? Math.Max(1, (int)Math.Sqrt(customers));
        return (customers, depots);
    }
}
