using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Writes a problem as a VRPLIB file of the type that fits it.</summary>
internal sealed class VrplibWriter
{
    private const string Explicit = "EXPLICIT";

    private readonly LocationRoutingInstance instance;
    private readonly VrplibNumbering numbering;
    private readonly IReadOnlyList<Node> nodes;
    private readonly VehicleTerms[] vehicles;
    private readonly VrplibType type;
    private readonly string weightType;
    private readonly CheckedLegs legs;

    private VrplibWriter(LocationRoutingInstance problem)
    {
        instance = WithRoutesAsVehicles(problem);
        numbering = new(instance);
        nodes = numbering.Nodes;
        vehicles = [.. numbering.Vehicles()];
        var fitting = FittingTypes().ToList();
        type = fitting.Find(HasRoundingOf) ?? fitting[0];
        weightType = ChooseWeightType();
        legs = new(instance.Distances, speed: 1);
    }

    private bool HasTrips => instance.Vehicles.Any(kind => kind.MaxTrips > 1);

    private bool HasReleases => instance.Customers.Any(customer => customer.Terms.Ready > 0);

    private bool HasPrizes => instance.Customers.Any(customer => customer.MayGoUnvisited);

    private bool HasAccessLimits => instance.Customers.Any(customer => customer.Terms.Vehicles.Count > 0);

    private bool HasBases => instance.DepotCount > 1 && instance.Vehicle.Depot is not null;

    private bool HasWindows => nodes.Any(node => SiteHours.Of(node) is not (0, double.PositiveInfinity));

    /// <param name="path">Names the file in an error.</param>
    /// <exception cref="InvalidInputException">The format cannot hold the problem.</exception>
    public static VrplibWriter For(ProblemTables tables, string path)
    {
        var bound = ModelCatalog.Bind(tables);
        if (bound is not LocationRoutingInstance problem)
            throw Refusal(path, [$"a {bound.Model} problem"]);
        string[] lost = [.. VrplibLimits.LostFields(tables), .. VrplibLimits.LostRules(problem)];
        if (lost.Length > 0)
            throw Refusal(path, lost);
        var writer = new VrplibWriter(problem);
        return writer.MatrixFault() is { } fault ? throw Refusal(path, [fault]) : writer;
    }

    public void Write(Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in HeaderLines().Concat(NodeLines()).Concat(VehicleLines()).Concat(DepotLines()))
            text.WriteLine(line);
        text.WriteLine(EndOfFile);
    }

    private static InvalidInputException Refusal(string path, string[] lost) =>
        new(path, $"VRPLIB cannot hold {string.Join(", ", lost)}; write .json or .xlsx, which hold everything");

    /// <summary>The format limits a depot's routes by the vehicles that are based there.</summary>
    private static LocationRoutingInstance WithRoutesAsVehicles(LocationRoutingInstance problem)
    {
        if (problem.Depots.All(depot => depot.MaxRoutes is null))
            return problem;
        VehicleTerms[] kinds =
        [
            .. problem.Depots.Select(depot => problem.Vehicle with { Count = depot.MaxRoutes, Depot = depot.Id }),
        ];
        return problem with { Vehicle = kinds[0], Vehicles = kinds };
    }

    private static string Shown(double value) => $"{(double.IsFinite(value) ? value : Unlimited):R}";

    private static IEnumerable<string> Section<T>(string name, IEnumerable<T> rows, Func<T, string> cells) =>
        rows.Select((row, index) => $"{index + 1} {cells(row)}".TrimEnd()).Prepend(name);

    /// <summary>The most telling first.</summary>
    private IEnumerable<VrplibType> FittingTypes()
    {
        bool isMixed = vehicles.Any(kind =>
            kind.Capacity != vehicles[0].Capacity || kind is not { FixedCost: 0, CostPerDistance: 1 }
        );
        (VrplibType Type, bool Fits)[] types =
        [
            (VrplibType.Trips, HasTrips || HasReleases),
            (VrplibType.Prizes, HasPrizes),
            (VrplibType.Access, HasAccessLimits),
            (VrplibType.Depots, instance.DepotCount > 1),
            (VrplibType.MixedFleet, isMixed),
            (VrplibType.Windows, HasWindows),
        ];
        return types.Where(each => each.Fits).Select(each => each.Type).DefaultIfEmpty(VrplibType.Capacitated);
    }

    private bool HasRoundingOf(VrplibType other) =>
        instance.Distances.Rounding == other.Rounding
        && (other.Rounding == Rounding.None || instance.Distances.Decimals == other.Decimals);

    private string ChooseWeightType() =>
        instance.Distances switch
        {
            not { Table: null, Scale: 1, Detour: 1 } => Explicit,
            _ when HasRoundingOf(type) => "EUC_2D",
            { Rounding: Rounding.None } => "EXACT_2D",
            { Rounding: Rounding.Up, Decimals: 0 } => "CEIL_2D",
            { Rounding: Rounding.Down, Decimals: 0 } => "FLOOR_2D",
            _ => Explicit,
        };

    private string? MatrixFault()
    {
        if (weightType != Explicit)
            return null;
        if ((long)nodes.Count * (nodes.Count - 1) > SharedSchema.MostDistances)
            return $"these distances but in a matrix, which is too large for {nodes.Count:N0} sites";
        foreach (var from in nodes)
        {
            if (nodes.FirstOrDefault(to => Weight(from, to) is null) is { } unreached)
                return $"a leg that cannot be driven, as from {Quote.Text(from.Id)} to {Quote.Text(unreached.Id)}";
        }
        return null;
    }

    private double? Weight(Node from, Node to) => ReferenceEquals(from, to) ? 0 : legs.Between(from, to)?.Length;

    private IEnumerable<string> HeaderLines()
    {
        if (instance.Name is { } name)
            yield return $"{Name} : {name.ReplaceLineEndings(" ")}";
        yield return $"{ProblemType} : {type.Name}";
        yield return $"{Dimension} : {nodes.Count}";
        if (instance.Vehicles is not [{ Count: null }] || HasTrips || HasBases || HasAccessLimits)
            yield return $"{Vehicles} : {vehicles.Length}";
        foreach (var term in VehicleKeyword.All.Where(IsCommon))
        {
            double value = term.ValueOf(vehicles[0]);
            if (term.Header == Capacity || value != term.ValueOf(new(value)))
                yield return $"{HeaderOf(term, value)} : {Shown(value)}";
        }
        yield return $"{WeightType} : {weightType}";
        if (weightType == Explicit)
            yield return $"{WeightLayout} : FULL_MATRIX";
    }

    /// <summary>
    /// Solvers of the plain type know a limit on duration by its older name, under which 0 means none.
    /// </summary>
    private string HeaderOf(VehicleKeyword term, double value) =>
        term.Header == MaxDuration && type == VrplibType.Capacitated && value > 0 ? RouteLimit : term.Header;

    private bool IsCommon(VehicleKeyword term) => vehicles.DistinctBy(term.ValueOf).Count() == 1;

    private IEnumerable<string> NodeLines()
    {
        IEnumerable<string> OfCustomers(string section, Func<CustomerNode, double> value) =>
            Section(section, nodes, node => Shown(node is CustomerNode customer ? value(customer) : 0));
        string Window(Node node) => $"{Shown(SiteHours.Of(node).Earliest)} {Shown(SiteHours.Of(node).Latest)}";
        string Weights(Node from) => string.Join(' ', nodes.Select(to => Shown(Weight(from, to) ?? 0)));

        List<IEnumerable<string>> sections = [];
        if (nodes.All(node => node.HasPosition))
            sections.Add(Section(CoordinateSection, nodes, node => $"{Shown(node.X)} {Shown(node.Y)}"));
        if (weightType == Explicit)
            sections.Add(nodes.Select(Weights).Prepend(WeightSection));
        sections.Add(OfCustomers(DemandSection, customer => customer.Demand));
        if (instance.Customers.Any(customer => customer.ServiceTime > 0))
            sections.Add(OfCustomers(ServiceSection, customer => customer.ServiceTime));
        if (HasWindows)
            sections.Add(Section(WindowSection, nodes, Window));
        if (HasReleases)
            sections.Add(OfCustomers(ReleaseSection, customer => customer.Terms.Ready));
        if (HasPrizes)
            sections.Add(OfCustomers(PrizeSection, customer => customer.Terms.SkipCost ?? 0));
        return sections.SelectMany(lines => lines);
    }

    private IEnumerable<string> VehicleLines()
    {
        var depots = numbering.NumbersOf<DepotNode>();
        string Home(VehicleTerms kind) => $"{depots[kind.Depot ?? instance.Depots[0].Id]}";

        List<IEnumerable<string>> sections = [];
        foreach (var term in VehicleKeyword.All.Where(term => !IsCommon(term)))
            sections.Add(Section(term.Section, vehicles, kind => Shown(term.ValueOf(kind))));
        if (HasBases)
            sections.Add(Section(BaseSection, vehicles, Home));
        if (HasTrips)
            sections.Add(Section(ReloadSection, vehicles, kind => kind.MaxTrips > 1 ? Home(kind) : ""));
        if (HasAccessLimits)
            sections.Add(Section(AccessSection, vehicles, ClientsOf));
        return sections.SelectMany(lines => lines);
    }

    private string ClientsOf(VehicleTerms kind)
    {
        bool MayVisit(Node node) =>
            node is CustomerNode { Terms.Vehicles: var allowed } && (allowed.Count == 0 || allowed.Contains(kind.Id));
        return string.Join(' ', nodes.Index().Where(node => MayVisit(node.Item)).Select(node => node.Index + 1));
    }

    private IEnumerable<string> DepotLines() =>
        [DepotSection, .. numbering.NumbersOf<DepotNode>().Values.Select(node => $"{node}"), "-1"];
}
