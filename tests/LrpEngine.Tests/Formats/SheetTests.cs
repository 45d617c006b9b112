using System.Text;
using LrpEngine.Formats.Sheets;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>CSV as people save it.</summary>
public sealed class SheetTests : Scratch
{
    private const string Customers = "id,x,y,demand\n007,10,0,1250.5\nCafé,20,0,5\n12\" pipe,30,0,5\n";

    public SheetTests()
    {
        Save("in/settings.csv", "setting,value\nmodel,location-routing\nvehicle.capacity,2000\n");
        Save("in/depots.csv", "id,x,y\nA,0,0\n");
        Save("in/customers.csv", Customers);
    }

    [Theory]
    [InlineData("id;x;y;demand\r\n007;10;0;1.250,5\r\nCafé;20;0;5\r\n12\" pipe;30;0;5\r\n")]
    [InlineData("id\tx\ty\tdemand\r007\t10\t0\t1 250,5\rCafé\t20\t0\t5\r\"12\"\" pipe\"\t30\t0\t5")]
    [InlineData(
        "Shops, March\n\n,,,\nCustomer ID, X ,y,Demand (kg)\n007,10,0,\"1,250.50\"\n\n"
            + " Café ,20,0,5\n12\" pipe,3e1,0,5.0\n,,,\n"
    )]
    [InlineData("sep=;\nqty;name;x;y\n1'250.5;007;10;0\n5;Café;20;0\n5;12\" pipe;30;0\n")]
    public void A_messy_file_gives_the_same_problem_as_a_clean_one(string messy)
    {
        string clean = Convert().Output;
        Assert.Contains("\"id\":\"007\",\"x\":10,\"y\":0,\"demand\":1250.5", clean);
        foreach (
            var encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1]
        )
        {
            File.WriteAllText(PathOf("in/customers.csv"), messy, encoding);
            var outcome = Convert();
            Assert.Equal((0, clean), (outcome.Exit, outcome.Output));
            Assert.Matches(encoding == Encoding.Latin1 ? "^note: .*Windows-1252.*\n$" : "^$", outcome.Error);
        }
    }

    [Theory]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234.567", 1234567.0)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("\u22123,5E+2", -350.0)]
    [InlineData("€ 1\u00a0200", 1200.0)]
    [InlineData("($40)", -40.0)]
    [InlineData("12 kg", null)]
    [InlineData("1,23,4", null)]
    [InlineData("1.2.3", null)]
    [InlineData("5 5", null)]
    [InlineData("15%", null)]
    [InlineData("-", null)]
    public void A_number_is_read_as_it_was_typed(string text, double? value) =>
        Assert.Equal(value, TypedNumber.Parse(text)?.Value);

    [Theory]
    [InlineData("id;x;y;demand\nc;2,5;0;1,234", "\"demand\":1.234")]
    [InlineData("id;x;y;demand;serviceTime\nc;2.5;0;60.000;1,5", "\"demand\":60000")]
    [InlineData("id;x;y;demand\nc;2.5;0;1,234", "\"demand\":1234")]
    [InlineData("id;x;y;demand\nc;2,5;0;1.234", "\"demand\":1234")]
    [InlineData("id,x,y,demand\nc,2,0,1.234", "\"demand\":1.234")]
    [InlineData(
        "id;x;y;demand\nc;2;0;1,234",
        "row 2, column D (demand): \"1,234\" could be 1.234 or 1234, and no other number shows which"
    )]
    public void An_ambiguous_number_is_decided_by_the_rest_of_the_file_or_refused(string text, string expected) =>
        AssertRead("customers", text, expected);

    [Fact]
    public void German_numbers_between_commas_keep_their_thousands()
    {
        var outcome = Run("convert", Fault("german-numbers"), "-");
        Assert.Contains("\"x\":10.25,\"y\":3,\"demand\":1200}", outcome.Output);
        Assert.Contains("\"x\":30,\"y\":1.125,\"demand\":2400}", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Theory]
    [InlineData("1", "id,x,y,demand\nc,\"2,5\",0,1.200", "^warning: .*\"1.200\" is read as 1200, but only the coord")]
    [InlineData("1", "id;x;y;demand\nc;2.5;0;1.200", "^warning: .*\"1.200\" is read as 1.2, but only the coord")]
    [InlineData("1", "id,x,y,demand\nc,2,0,1.200\nd,1,1,850", "^warning: .*is read as 1.2, but only the commas")]
    [InlineData("0.85", "id;x;y;demand\nc;2,5;0;1.200", "^error: .*could be 1.2 or 1200, .* use both marks")]
    [InlineData("\"0,85\"", "id,x,y,demand\nc,2.5,0,1.200", "^error: .*could be 1.2 or 1200, .* use both marks")]
    [InlineData("0.85", "id;x;y;demand;serviceTime\nc;2;0;1.200;0,5", "^warning: .*is read as 1200, but other tables")]
    [InlineData("\"0,85\"", "id,x,y,demand\nc,2.125,0,5", "^$")]
    [InlineData("0.85", "id,x,y,demand\nc,2.5,0,1.234\nd,1,1,850", "^$")]
    public void Weak_evidence_for_a_decimal_mark_gets_a_warning_and_conflicting_evidence_an_error(
        string cost,
        string customers,
        string expected
    )
    {
        Save("in/settings.csv", $"model,location-routing\nvehicle.capacity,2000\nvehicle.costPerDistance,{cost}");
        Save("in/customers.csv", customers);
        Assert.Matches(expected, Convert().Error);
    }

    [Theory]
    [InlineData(
        "depots",
        "id,x,y,capcity\nA,0,0,5",
        "depots.csv, row 1, column D (capcity): is not a field; did you mean \"capacity\"?"
    )]
    [InlineData("depots", "id,x,y,Max Capacity\nA,0,0,5", "did you mean \"capacity\"?")]
    [InlineData("depots", "id,x,y,Capcity kg\nA,0,0,5", "did you mean \"capacity\"?")]
    [InlineData("depots", "id,x,y,Open Cost\nA,0,0,5", "did you mean \"openingCost\"?")]
    [InlineData("depots", "#,id,x,y\n1,A,0,0\n#2,#B,0,0", "\"id\":\"#B\"")]
    [InlineData("depots", "id,x,y,Note\nA,0,0,\"1 High St\nYork, UK, a, b\"", "1 High St\\nYork, UK, a, b")]
    [InlineData("customers", "id,x,y,demand,Service time (min)\na,0,0,1,5", "units are not converted")]
    [InlineData("depots", "id,x,y,State,extra.cap\nA,0,0,Ohio,5", "\"extra\":{\"State\":\"Ohio\",\"cap\":\"5\"}")]
    [InlineData("depots", "id,x,y,Owner\nA,0,0,Us", "depots.csv: not used, and carried to the output: \"Owner\"")]
    [InlineData("depots", "id,x,y,opening_cost,Opening Cost\nA,0,0,1,2", "gives openingCost again, after column D")]
    [InlineData("depots", "id,x,y\nA,0,0,5", "row 2: has 4 cells, but the header has 3")]
    [InlineData("depots", "id,x,y\n\"A,0,0\nB,1,1\n\"C\",2,2", "row 2: a quote opens in column A and runs on")]
    [InlineData("depots", "", "depots.csv: is empty")]
    [InlineData("distnces", "from,to,distance", "distnces.csv: is not a table; did you mean \"distances\"?")]
    [InlineData(
        "settings",
        "model,Location Routing\nVehicle Capacity,9\nrouteRepeat,4",
        "row 3, column A: \"routeRepeat\" is not a setting; did you mean"
    )]
    [InlineData(
        "customers",
        "id,x,y,demand\na,1,50,1\nb,2,51,1\nc,3,52,1\nd,1,51,1\ne,2,53,1\nf,900,2,1\ng,2,50,1",
        "warning: "
    )]
    public void What_is_not_used_or_may_be_a_slip_is_said(string table, string text, string expected) =>
        AssertRead(table, text, expected);

    [Theory]
    [InlineData("Total,0,0,9", "^warning: .*row 5: \"Total\" looks like a row of totals, as its demand is the sum")]
    [InlineData("Summe:,0,0,8\nd,1,1,1", "^warning: .*row 5: \"Summe:\" looks like a row of totals, but it is read")]
    [InlineData("North total,0,0,5", "^warning: .*\"North total\" looks like")]
    [InlineData("Everything,0,0,9", "^warning: .*\"Everything\" looks like")]
    [InlineData("TOTAL,,,9", "^error: .*row 5: \"TOTAL\" looks like a row of totals.*delete the row\\s*$")]
    [InlineData("Total,2,n/a,9", "error: .*row 5: \"Total\" looks like a row of totals")]
    [InlineData("Sumner,0,0,8", "^$")]
    public void A_typed_row_of_totals_is_named(string rows, string expected)
    {
        Save("in/customers.csv", $"id,x,y,demand\na,1,0,2\nb,0,1,3\nc,1,1,4\n{rows}");
        Assert.Matches(expected, Convert().Error);
    }

    [Fact]
    public void Errors_of_all_kinds_come_at_once_with_their_rows_as_the_sheet_shows_them()
    {
        Save(
            "in/customers.csv",
            "Title\n\nid,x,y,demand,depot\na,1,1,12 kg\n\nb,1,1,-1\nc,1,1,1,Z\nc,1,1,1\nd,one,1,1\n"
        );
        Assert.Equal(
            [
                "row 4, column D (demand): \"12 kg\" is not a number",
                "row 6, column D (demand): -1 is negative",
                "row 9, column B (x): \"one\" is not a number",
                "row 7, column E (depot): \"Z\" is not in depots",
                "row 8, column A (id): \"c\" is a duplicate: row 7 has the same id",
            ],
            Convert().Error.TrimEnd().Split('\n').Select(line => line.Split("customers.csv, ")[1].TrimEnd())
        );
    }

    [Theory]
    [InlineData("km,A,b,c\nA,0,,\nb,4,0,\nc,,3,0", "b A 4, c b 3, c A -")]
    [InlineData("Roads\n,c,b,A\nA,,4,\nb,3,,5\nc,,,7", "A b 4, b c 3, b A 5, c A 7, A c -, c b -")]
    public void A_blank_in_a_matrix_is_no_road_unless_its_whole_triangle_is_blank(string matrix, string roads)
    {
        Save("in/customers.csv", "id,demand\nb,1\nc,1");
        Save("in/distances.csv", matrix);
        var rows = System.Text.Json.Nodes.JsonNode.Parse(Convert().Output)!["distances"]!.AsArray();
        Assert.Equal(
            roads,
            string.Join(
                ", ",
                rows.Where(row => $"{row!["from"]}" != $"{row["to"]}")
                    .Select(row => $"{row!["from"]} {row["to"]} {row["distance"] ?? "-"}")
            )
        );
    }

    [Fact]
    public void A_file_with_too_many_rows_is_refused_before_it_is_parsed() =>
        AssertRead("depots", "id,x,y\n" + new string('\n', 1_400_000), "depots.csv: has more than 200,000 rows");

    private Outcome Convert() => Run("convert", PathOf("in"), "-");

    private void AssertRead(string table, string text, string expected)
    {
        Save($"in/{table}.csv", text);
        var outcome = Convert();
        Assert.Contains(expected, outcome.Output + outcome.Error);
    }
}
