using System.Text;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling.Scenarios;

public sealed class ScenarioChangeTests
{
    public static TheoryData<string> Models => [.. ModelCatalog.Names];

    [Theory]
    [InlineData("customers.demand *= 1.2", "customers.demand*=1.2")]
    [InlineData("--set 'depots.St. Ives.capacity-=10%'", "depots.St. Ives.capacity-=10%")]
    [InlineData("depots.A+.capacity=", "depots.A+.capacity=")]
    [InlineData("--close \"Milton Keynes\"", "close Milton Keynes")]
    [InlineData("Open a=b", "open a=b")]
    [InlineData("open \" A\"", "open \" A\"")]
    [InlineData("—unpin", "unpin")]
    public void A_change_has_one_text_that_reads_back(string typed, string text)
    {
        var change = ScenarioChange.Parse(typed);
        Assert.Equal(text, $"{change}");
        Assert.Equal(change, ScenarioChange.Parse(text));
    }

    [Theory]
    [InlineData("location-routing", "customers.demand*=1.1", "customers.demand", "44 60.5 33 49.5")]
    [InlineData("location-routing", "customers.Hull.demand+=5", "customers.demand", "40 60 30 45")]
    [InlineData("location-routing", "customers.demand-=10%", "customers.demand", "36 49.5 27 40.5")]
    [InlineData("location-routing", "depots.capacity/=4", "depots.capacity", "75 50")]
    [InlineData("location-routing", "depots.handlingCost+=2", "depots.handlingCost", "2 2")]
    [InlineData("location-routing", "distance.scale*=130%", ".distance.scale", "1.3")]
    [InlineData("multi-period", "customers.demand*=2", "demands.quantity", "60 70 80 50 60")]
    [InlineData("multi-period", "demands.York.2.quantity=1", "demands.quantity", "30 1 40 25 30")]
    [InlineData("multi-period", "demands.3.quantity+=1", "demands.quantity", "30 35 41 25 31")]
    [InlineData("multi-product", "customers.York.demand*=2", "demands.annualDemand", "2400 600 800")]
    [InlineData("multi-product", "demands.Paint.annualDemand*=2", "demands.annualDemand", "2400 300 1600")]
    [InlineData("reorder-point", "inventory.holdingCost+=25%", ".inventory.holdingCost", "5")]
    [InlineData("refill", "vehicle.count+=1", ".vehicle.count", "2")]
    [InlineData("supply-chain", "sites.latest+=1", "sites.latest", "  12 13")]
    [InlineData("supply-chain", "customers.demand*=1.5", "demands.quantity", "12 9 13.5")]
    public void A_setting_a_column_or_a_row_is_scaled_or_added_to(
        string model,
        string change,
        string column,
        string numbers
    ) => Assert.Equal(numbers, After(ProblemSource.Template(model), change, column));

    [Fact]
    public void Demand_grows_in_the_orders_and_diesel_in_every_kind_of_vehicle()
    {
        Assert.Equal("12 4 16 7 1", After(Parse(TwoDays.Problem), "customers.a.demand*=2", "orders.demand"));
        var fleet = Parse(
            Problems.Line.With(
                "'vehicle': {'capacity': 10, 'fixedCost': 5}",
                "'vehicles': [{'id': 'van', 'latest': '17:00'}, {'id': 'truck', 'costPerDistance': 2}]"
            )
        );
        Assert.Equal("1.3 2.6", After(fleet, "vehicle.costPerDistance*=1.3", "vehicles.costPerDistance"));
        Assert.Equal("17.5 ", After(fleet, "vehicles.latest+=0:30", "vehicles.latest"));
    }

    [Theory]
    [InlineData("customers.demand-=50", "the demand of \"York\" in customers would go from 40 to")]
    [InlineData("customers.demand*=1,2", "\"1,2\" is not a number with a decimal point")]
    [InlineData("customers.demand*=", "\"\" is not a number")]
    [InlineData("customers.demand*=NaN", "\"NaN\" is not a number")]
    [InlineData("customers.demand/=0", "divides by 0")]
    [InlineData("vehicle.maxTrips*=1.5", "1.5 is not a whole number")]
    [InlineData("depots.maxRoutes+=1", "is blank, so there is no number to change")]
    [InlineData("depots.status*=2", "is not a number; give it a value with =")]
    [InlineData("vehicle.maxDuration+=0:30", "the problem has no clock times")]
    [InlineData("scenarios.change=unpin", "is not a setting of location-routing")]
    public void A_change_that_cannot_be_worked_out_says_why(string change, string cause)
    {
        var whatIf = new WhatIf(ProblemSource.Template("location-routing"));
        var refusal = Assert.Throws<InvalidInputException>(() => whatIf.Apply(ScenarioChange.Parse(change)));
        Assert.Contains(cause, refusal.Message);
    }

    /// <summary>A wrong number for a blank would change the plan's cost, break a rule, or be refused.</summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void A_blank_counts_as_the_number_that_the_model_takes_it_for(string model)
    {
        var tables = ProblemSource.Template(model);
        var plan = ModelCatalog.Bind(tables).Solve(500).Plan!;
        var filled = tables.Copy();
        foreach (var table in filled.All.Append(filled.Settings))
        {
            foreach (var (column, field) in table.Schema.Fields.Index().Where(each => IsPlainNumber(each.Item)))
            {
                if (Blanks.NumberOf(tables, table, field) is not { } number)
                    continue;
                foreach (int row in Enumerable.Range(0, table.Rows).Where(row => !table.Has(row, column)))
                    table.Set(row, column, number);
            }
        }
        var again = ModelCatalog.Bind(filled).Check(plan.Source);
        Assert.Empty(again.BrokenRules);
        Assert.Equal(plan.Cost.Total, again.Cost.Total, 1e-6);

        static bool IsPlainNumber(Field field) =>
            field.IsNumeric
            && field.Name != "formatVersion"
            && !field.Name.StartsWith("newDepots.", StringComparison.Ordinal);
    }

    private static ProblemTables Parse(string json) =>
        LrpEngine.Formats.Json.JsonProblem.Read(Encoding.UTF8.GetBytes(json), new("p.json"), new());

    /// <param name="column">Its table, which is empty for a setting, a point, and its field.</param>
    private static string After(ProblemTables tables, string change, string column)
    {
        new WhatIf(tables).Apply(ScenarioChange.Parse(change));
        string[] parts = column.Split('.', 2);
        var table = tables.Find(parts[0]) ?? tables.Settings;
        return string.Join(' ', Enumerable.Range(0, table.Rows).Select(row => table.Numbers(parts[1])[row]));
    }
}
