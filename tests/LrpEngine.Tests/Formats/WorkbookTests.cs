using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClosedXML.Excel;
using FsCheck.Fluent;
using Json.Schema;
using LrpEngine.Models;
using LrpEngine.Testing;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Workbooks, and the ways between the forms of a problem.</summary>
public sealed class WorkbookTests : WorkbookScratch
{
    public static TheoryData<string> Models => [.. ModelCatalog.Names];

    [Fact]
    public void Formulas_numbers_as_text_and_padded_ids_are_read_as_they_show()
    {
        var outcome = Edited(sheet =>
        {
            sheet.Row(1).InsertRowsAbove(2);
            sheet.Cell("A1").Value = "Our shops";
            sheet.Cell("A4").Value = 7;
            sheet.Cell("A4").Style.NumberFormat.Format = "000";
            sheet.Cell("D5").Value = "4,5";
            sheet.Cell("D6").FormulaA1 = "D4/2+1";
        });
        Assert.Equal(
            ["007 6", "c2 4.5", "c3 4"],
            JsonNode.Parse(outcome.Output)!["customers"]!.AsArray().Select(row => $"{row!["id"]} {row["demand"]}")
        );
    }

    [Fact]
    public void An_error_or_a_date_in_an_optional_cell_is_never_taken_for_a_blank()
    {
        var outcome = Edited(sheet =>
        {
            sheet.Cell("E1").Value = "serviceTime";
            sheet.Cell("E2").Value = XLError.NoValueAvailable;
            sheet.Cell("E3").Value = new DateTime(2026, 1, 5);
            sheet.Cell("E4").FormulaA1 = "1/0";
        });
        Assert.Contains("p.xlsx, sheet customers, row 2, column E (serviceTime): holds the error #N/A", outcome.Error);
        Assert.Contains("row 3, column E (serviceTime): is formatted as a date or a time", outcome.Error);
        Assert.Contains("row 4, column E (serviceTime): has a formula that gives the error #DIV/0!", outcome.Error);
    }

    [Fact]
    public void A_workbook_that_unpacks_out_of_all_proportion_is_refused()
    {
        using (var zip = ZipFile.Open(PathOf("big.xlsx"), ZipArchiveMode.Create))
        using (var part = zip.CreateEntry("xl/sharedStrings.xml").Open())
            part.Write(new byte[40 << 20]);
        Assert.Contains(
            "big.xlsx: is too large: it unpacks to more than 200 times its size",
            Run("solve", PathOf("big.xlsx")).Error
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_template_solves_in_every_form(string model)
    {
        string[] plans =
        [
            .. ((string[])["t.json", "t.xlsx", "t"]).Select(name =>
            {
                Assert.Equal(0, Run("template", model, "--out", PathOf(name)).Exit);
                var outcome = Run("solve", PathOf(name), "--iterations", "500", "--out", "-");
                Assert.DoesNotContain("note", outcome.Error);
                return outcome.Output;
            }),
        ];
        Assert.Contains("\"stops\"", Assert.Single(plans.Distinct()));
    }

    [SeededProperty(MaxTest = 24)]
    public FsCheck.Property A_problem_of_any_model_goes_through_all_forms_without_loss() =>
        Prop.ForAll(Arbitraries.Problems<Problem>(), problem =>
        {
            var drawn = Problems.ToJson(problem);
            AssertLossless(drawn.ToJsonString(), Path.GetRandomFileName()[..8]);
            Assert.True(Schema().Evaluate(JsonSerializer.SerializeToElement(drawn)).IsValid);
        });

    [Fact]
    public void Awkward_text_and_own_data_go_through_all_forms_and_stay_text()
    {
        AssertLossless(
            Problems
                .Line.Replace("\"c1\"", "\"=SUM(A1)\",\"extra\":{\"demand\":\"+1\",\"a b\":\"x,\\\"y\\\"\"}")
                .Replace("\"c2\"", "\" 's-Bosch_x0041_\\u001b\"")
                .Replace("\"c3\"", "\"1,234\"")
                .Replace("\"B\"", "\"'=B\",\"extra\":{\"n\":1.50,\"deep\":[true,null]}"),
            "text"
        );
        Assert.Contains("\n'=SUM(A1),10,0,6,'+1,", File.ReadAllText(PathOf("text/customers.csv")));
        using var book = new XLWorkbook(PathOf("text.xlsx"));
        Assert.Equal(
            ("=SUM(A1)", false),
            (book.Worksheet("customers").Cell("A2").GetText(), book.Worksheet("customers").Cell("A2").HasFormula)
        );
    }

    [Fact]
    public void The_published_schema_is_current_and_refuses_a_slip()
    {
        Assert.Equal(
            File.ReadAllText(Path.Join(AppContext.BaseDirectory, "docs", "problem.schema.json")),
            Run("schema").Output
        );
        bool IsValid(string text) => Schema().Evaluate(JsonElement.Parse(text)).IsValid;
        Assert.Equal(
            (true, false, false),
            (
                IsValid(Problems.Line),
                IsValid(Problems.Line.With("'demand'", "'demnad'")),
                IsValid(Problems.Line.With("6", "-6"))
            )
        );
    }

    private static JsonSchema Schema() => JsonSchema.FromText(Run("schema").Output, new() { SchemaRegistry = new() });

    private void AssertLossless(string json, string name)
    {
        string[] forms = [Save($"{name}.json", json), PathOf($"{name}.xlsx"), PathOf(name)];
        Assert.All(forms.Zip(forms[1..]), pair => Assert.Equal(0, Run("convert", pair.First, pair.Second).Exit));
        Assert.Equal(Run("convert", forms[0], "-").Output, Run("convert", forms[^1], "-").Output);
    }
}
