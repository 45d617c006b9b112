using System.IO.Compression;
using System.Text;
using LrpEngine.Formats.Sheets;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Merged cells, tables, number formats and links: what a workbook has beyond its values.</summary>
public sealed class WorkbookLayoutTests : WorkbookScratch
{
    [Fact]
    public void A_cell_merged_down_holds_for_each_row() =>
        Assert.Equal("50 50", Column(Converted(Fault("merged.xlsx")), "capacity", "depots"));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_merge_is_found_wherever_it_lies_in_its_part(string encoding)
    {
        for (int before = 0; before <= "<mergeCell/>".Length; before++)
        {
            string start = "<sheet>".PadRight(2 * WorkbookPackage.SearchBlockBytes - before);
            Assert.True(MayHaveMerge(start + "<mergeCell/></sheet>", Encoding.GetEncoding(encoding)));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(WorkbookPackage.SearchBlockBytes)]
    [InlineData(3 * WorkbookPackage.SearchBlockBytes + 1)]
    public void A_part_without_merges_need_not_be_parsed_for_them(int length) =>
        Assert.False(MayHaveMerge("<sheet>merge</sheet>".PadRight(length), Encoding.UTF8));

    [Fact]
    public void A_block_holds_for_each_field_under_it_and_titles_stay_titles()
    {
        var outcome = Edited(sheet =>
        {
            sheet.Cell("E1").Value = "serviceTime";
            sheet.Cell("D2").Value = 2;
            sheet.Range("D2:F3").Merge();
            sheet.Range("E1:F1").Merge();
            sheet.Row(1).InsertRowsAbove(2);
            sheet.Range("A1:H2").Merge().FirstCell().Value = "Customer";
        });
        Assert.Equal("2 2 -", Column(outcome, "serviceTime"));
        Assert.StartsWith("2 2 ", Column(outcome, "demand"));
        Assert.DoesNotContain("extra", outcome.Output);
    }

    [Fact]
    public void A_record_that_is_two_rows_high_is_one_record() =>
        Assert.Equal(
            "c1 c2 c3",
            Column(
                Edited(sheet =>
                {
                    for (int column = 1; column <= 4; column++)
                        sheet.Range(4, column, 5, column).Merge();
                    sheet.Cell("E5").Value = "ring twice";
                }),
                "id"
            )
        );

    [Fact]
    public void A_header_may_be_two_rows_high() =>
        Assert.Equal(
            "c1 c2 c3",
            Column(
                Edited(sheet =>
                {
                    sheet.Row(1).InsertRowsBelow(1);
                    sheet.Range("A1:A2").Merge();
                    sheet.Range("D1:D2").Merge();
                    sheet.Range("B1:C1").Merge().FirstCell().Value = "Position";
                    sheet.Cell("B2").Value = "x";
                    sheet.Cell("C2").Value = "y";
                }),
                "id"
            )
        );

    [Fact]
    public void A_merged_distance_holds_for_each_leg() =>
        Assert.Equal(
            20,
            Column(
                    Edited(sheet =>
                    {
                        var matrix = sheet.Workbook.AddWorksheet("distances");
                        matrix.Range("A1:F1").Merge().FirstCell().Value = "Roads";
                        foreach (var (i, id) in ((string[])["A", "B", "c1", "c2", "c3"]).Index())
                        {
                            matrix.Cell(2, i + 2).Value = id;
                            matrix.Cell(i + 3, 1).Value = id;
                            if (i < 4)
                                matrix.Range(i + 3, i + 3, i + 3, 6).Merge().FirstCell().Value = 7;
                            if (i > 0)
                                matrix.Range(i + 3, 2, i + 3, i + 1).Merge().FirstCell().Value = 7;
                        }
                    }),
                    "distance",
                    "distances"
                )
                .Split(' ')
                .Count(leg => leg == "7")
        );

    [Fact]
    public void The_totals_row_of_a_table_is_skipped_with_a_note()
    {
        var outcome = Converted(Fault("totals-row.xlsx"));
        Assert.Equal("a b c", Column(outcome, "id"));
        Assert.Contains("sheet customers, row 5: is a table's totals row, and is skipped", outcome.Error);
    }

    [Fact]
    public void A_time_in_a_built_in_Asian_format_is_a_time() =>
        Assert.Contains("column E (serviceTime): is formatted as a date", Converted(Fault("time-format.xlsx")).Error);

    [Fact]
    public void Days_may_count_from_1904()
    {
        var outcome = Converted(Fault("dates-1904.xlsx"));
        Assert.Equal("2024-03-01 -", Column(outcome, "since"));
        Assert.Equal("30:00 -", Column(outcome, "open"));
        Assert.Equal("08:30:45 00:00", Column(outcome, "at"));
    }

    [Theory]
    [InlineData("[h]:mm", 1.0208333333, "24:30")]
    [InlineData("[h]:mm", -0.25, "-06:00")]
    [InlineData("d.m.yyyy", 45352, "2024-03-01")]
    [InlineData("d.m.yyyy", 1, "1900-01-01")]
    [InlineData("yyyy-mm-ddThh:mm", 45352.75, "2024-03-01 18:00")]
    [InlineData("[$-411]ggge\"年\"m\"月\"d\"日\"", 45352, "2024-03-01")]
    [InlineData("上午/下午h\"时\"mm\"分\"", 0.5, "12:00")]
    [InlineData("0.0 \"h\"", 1.25, "1.25")]
    [InlineData("0.0 km", 1.25, "1.25")]
    [InlineData("#,##0.00 [$€-407];[Red]-#,##0.00", 1.25, "1.25")]
    public void A_format_decides_what_is_a_date_or_a_time(string format, double value, string text) =>
        Assert.Equal(
            $"{text} - -",
            Column(
                Edited(sheet =>
                {
                    sheet.Cell("E1").Value = "mine";
                    sheet.Cell("E2").SetValue(value).Style.NumberFormat.Format = format;
                }),
                "mine"
            )
        );

    [Theory]
    [InlineData("../xl/./worksheets/sheet3.xml", "xl/worksheets/sheet3.xml")]
    [InlineData("/XL/Worksheets/Sheet3.xml", "xl/worksheets/sheet3.xml")]
    [InlineData("our%20shops.xml", "xl/our shops.xml")]
    [InlineData("our%20shops.xml", "xl/our%20shops.xml")]
    public void A_link_may_be_relative_escaped_or_in_another_case(string link, string part)
    {
        File.WriteAllBytes(Book, File.ReadAllBytes(Fault("totals-row.xlsx")));
        Replace("(?<=Target=\")worksheets/sheet3.xml", link);
        using (var zip = ZipFile.Open(Book, ZipArchiveMode.Update))
        {
            var entry = zip.GetEntry("xl/worksheets/sheet3.xml")!;
            entry.ExtractToFile(PathOf("sheet.xml"));
            entry.Delete();
            zip.CreateEntryFromFile(PathOf("sheet.xml"), part);
        }
        Assert.StartsWith("1200 850 2400", Column(Converted(Book), "demand"));
    }

    [Theory]
    [InlineData(32_766, true)]
    [InlineData(32_767, false)]
    public void The_apostrophe_before_a_text_counts_towards_what_a_cell_holds(int length, bool fits)
    {
        string json = Problems.Line.Replace("\"c1\"", $"\"c1\",\"extra\":{{\"note\":\"{"x".PadLeft(length)}\"}}");
        var outcome = Run("convert", Save("p.json", json), Book);
        Assert.Equal(fits, File.Exists(Book));
        Assert.Equal(fits, !outcome.Error.Contains("a cell holds 32,767 characters, and one text needs 32,768"));
    }

    [Fact]
    public void A_plan_that_a_workbook_cannot_hold_is_saved_as_json()
    {
        string note = new('x', 32_768);
        string json = Problems.Line.Replace("\"c1\"", $"\"c1\",\"extra\":{{\"note\":\"{note}\"}}");
        string problem = Save("p.json", json);
        var outcome = Run("solve", problem, "--iterations", "0", "--out", Book);
        string rescued = outcome.Error.Split("it was saved as ")[1].Split(" instead")[0];
        File.Move(rescued, PathOf("plan.json"));
        Assert.Equal(0, Run("check", problem, PathOf("plan.json")).Exit);
    }

    private static bool MayHaveMerge(string xml, Encoding encoding)
    {
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var part = zip.CreateEntry("sheet.xml").Open();
            part.Write(encoding.GetBytes(xml));
        }
        using var package = new WorkbookPackage("p.xlsx", file);
        return package.MayHaveElement(new("/sheet.xml", UriKind.Relative), "mergeCell"u8);
    }
}
