using ClosedXML.Excel;
using LrpEngine.Formats;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class OrderLineTests : WorkbookScratch
{
    private const string Header = "customer;day;demand\n";

    [Theory]
    [InlineData("2026-03-09|2026/3/9|2026.03.09|20260309|2026年3月9日|2026-Mar-09")]
    [InlineData("2026-03-09T23:59:59|2026-03-09 08:15|2026-03-09T00:30:00.000+02:00|2026-03-09T22:00Z|20260309081500")]
    [InlineData("9 March 2026|09-MAR-26|Mar 9, 2026|March 9th 2026|09MAR2026:08:15:00|9-Mar-2026 2 PM")]
    [InlineData("Monday, March 9, 2026 8:15 AM|Mon 9 Mar 2026|Mon Mar 09 2026 08:15:00 GMT+0100|9 Mar 2026 at 08:15")]
    [InlineData("9. März 2026|9 mars 2026|9 de marzo de 2026|9 mrt. 2026|Montag, 9. März 2026|2026-03-09 08.15.00")]
    public void Every_spelling_of_one_date_is_one_day(string spellings) => Assert.Equal("2026-03-09", Days(spellings));

    [Theory]
    [InlineData("09/03/2026|13/03/2026", "2026-03-09 2026-03-13")]
    [InlineData("3/13/2026 8:15 AM|3/9/2026 4:00 PM", "2026-03-09 2026-03-13")]
    [InlineData("9.3.26|13.3.26", "2026-03-09 2026-03-13")]
    [InlineData("26-03-09|26-03-13", "2026-03-09 2026-03-13")]
    [InlineData("31/12/25|02/01/26", "2025-12-31 2026-01-02")]
    [InlineData("03/03/2026|04/04/2026", "2026-03-03 2026-04-04")]
    [InlineData("Tue|Mon|7|week 1 2026|1-2-3", "Tue Mon 7 week 1 2026 1-2-3")]
    [InlineData("low 2026-03-09|high 2026-03-09|2026-03-09 AM", "low 2026-03-09 high 2026-03-09 2026-03-09 AM")]
    public void A_column_decides_the_order_of_its_dates_and_other_ids_stay(string spellings, string days) =>
        Assert.Equal(days, Days(spellings));

    [Theory]
    [InlineData("day (dd/mm/yyyy)", "2026-04-03")]
    [InlineData("Delivery date [M/D/YYYY h:mm]", "2026-03-04")]
    public void A_header_settles_what_the_column_leaves_open(string header, string day) =>
        Assert.Equal(day, Days("03/04/2026", header));

    [Fact]
    public void The_orders_settle_the_dates_of_the_table_of_days()
    {
        Save("p/days.csv", "date;repeats\n03/04/2026;5\n");
        Assert.Equal("2026-04-03", Days("03/04/2026", "day (dd/mm/yyyy)"));
    }

    [Fact]
    public void A_date_that_has_lost_its_format_is_an_id_unless_days_are_listed()
    {
        Assert.Equal("46115", Days("46115"));
        Save("p/days.csv", "id\n2026-04-03\n");
        Assert.Contains("has lost its format", Assert.Throws<InvalidInputException>(() => Days("46115")).Message);
    }

    [Theory]
    [InlineData("03/03/2026|03/04/2026", "row 3, column B (day): '03/04/2026' could be 3 April 2026 or 4 March 2026")]
    [InlineData("03/04/2026", "head the column 'day (dd/mm/yyyy)' or 'day (mm/dd/yyyy)'")]
    [InlineData(
        "13/03/2026|03/14/2026",
        "'03/14/2026' has its day and month in another order than '13/03/2026' in row 2"
    )]
    [InlineData("13/02/2026|30/02/2026", "row 3, column B (day): '30/02/2026' is not a date in the calendar")]
    [InlineData("0000-00-00", "is not a date in the calendar")]
    [InlineData("46090.25|46090.5", "format the column as dates")]
    [InlineData("03/14/2026", "is not a date with the day first", "day (dd/mm/yyyy)")]
    public void A_date_that_cannot_be_read_is_named_once(string spellings, string cause, string header = "day")
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Days(spellings, header));
        Assert.Contains(cause, $"{Assert.Single(refusal.Errors)}".Replace('"', '\''));
    }

    [Theory]
    [InlineData("a;2026-03-09;1\na;2026-03-10;1\nb;n/a;1", "'n/a' is not a date that the engine reads")]
    [InlineData("a;9 Brumaire 08:15;1", "so it counts as a day of its own")]
    [InlineData("a;2026-09-03;1\na;13/03/2026;1", "'2026-09-03' may have had its day and month swapped")]
    public void A_doubtful_day_gets_a_warning(string lines, string warning) =>
        Assert.Contains(warning, $"{Assert.Single(Read(Header + lines).Notes)}".Replace('"', '\''));

    [Fact]
    public void An_export_is_read_by_its_own_headers_and_its_lines_add_up()
    {
        var source = Read(
            """
            Sales report

            Order no;Order date;Delivery date;Customer no;Customer name;Product;Qty (kg)
            1;11.03.2026;13.03.2026 06:00;b;Bell;Ale;1,5
            1;11.03.2026;13.03.2026 06:00;b;Bell;Stout;2
            2;12.03.2026;13.03.2026 14:30;b;Bell;Ale;4
            3;06.03.2026;09.03.2026 09:00;a;Anchor;Ale;3
            """,
            "Order lines.csv"
        );
        var days = ((LocationRoutingInstance)source.Problem).Calendar!.Days;
        Assert.Equal(
            [("2026-03-09", 3), ("2026-03-13", 7.5)],
            days.Select(day => (day.Id, day.Orders.Single().Demand))
        );
        var warning = Assert.Single(source.Notes, note => note.Severity == Severity.Warning);
        Assert.Contains("(Delivery date): is read as the day, and column B (Order date) is not", $"{warning}");
        Assert.Empty(source.Problem.Extras);
    }

    [Fact]
    public void A_row_of_totals_is_named()
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Read(Header + "a;1;1\na;2;2\nb;1;4\nTotal;;7"));
        Assert.Contains(refusal.Errors, error => error.Message.Contains("looks like a row of totals"));
    }

    [Theory]
    [InlineData("dd/mm/yyyy", false)]
    [InlineData("m/d/yy h:mm", false)]
    [InlineData("d-mmm", true)]
    public void Date_cells_are_days_whatever_their_format_and_time(string format, bool isFrom1904)
    {
        Read(Header + "a;x;1\na;x;2\nb;x;4");
        Assert.Equal(0, Run("convert", PathOf("p"), Book).Exit);
        using (var book = new XLWorkbook(Book))
        {
            foreach (var (row, days) in ((double[])[46090, 46090.75, 46091.25]).Index())
            {
                var cell = book.Worksheet("orders").Cell(row + 2, 2);
                cell.SetValue(days - (isFrom1904 ? 1462 : 0)).Style.NumberFormat.Format = format;
            }
            book.Use1904DateSystem = isFrom1904;
            book.AddWorksheet("Holidays");
            book.Save();
        }
        Assert.Equal("2026-03-09 2026-03-09 2026-03-10", Column(Converted(Book), "day", "orders"));
    }

    [Fact]
    public void Json_spells_its_dates_as_sheets_do()
    {
        string lines =
            "{'customer': 'a', 'day': '2026-03-09T08:00', 'demand': 1}, "
            + "{'customer': 'a', 'day': '9 Mar 2026', 'demand': 2}";
        var day = Assert.Single(
            ((LocationRoutingInstance)TwoStops.With($"problem: 'orders': [{lines}]")).Calendar!.Days
        );
        Assert.Equal(("2026-03-09", 3), (day.Id, day.Orders.Single().Demand));
    }

    [Fact]
    public void Sheets_of_the_first_version_keep_their_own_sheet_of_orders()
    {
        Assert.Equal(0, Run("convert", Save("p.json", Problems.Line), PathOf("p/")).Exit);
        Save("p/orders.csv", Header + "c1;Mon;1");
        var source = ProblemSource.Read(PathOf("p"));
        Assert.Null(((LocationRoutingInstance)source.Problem).Calendar);
        Assert.Contains("set formatVersion to 2", Assert.Single(source.Notes).Message);
    }

    /// <param name="spellings">The day of each line, between bars.</param>
    private string Days(string spellings, string header = "day")
    {
        string lines = string.Concat(spellings.Split('|').Select(day => $"a;{day};1\n"));
        var problem = (LocationRoutingInstance)Read($"customer;{header};demand\n{lines}").Problem;
        return string.Join(' ', problem.Calendar!.Days.Select(day => day.Id));
    }

    private ProblemSource Read(string orders, string name = "orders.csv")
    {
        Save("p/settings.csv", "setting,value\nmodel,location-routing\nformatVersion,2\nvehicle.capacity,10\n");
        Save("p/depots.csv", "id,x,y\nD,0,0\n");
        Save("p/customers.csv", "id,x,y\na,1,0\nb,2,0\n");
        Save($"p/{name}", orders);
        return ProblemSource.Read(PathOf("p"));
    }
}
