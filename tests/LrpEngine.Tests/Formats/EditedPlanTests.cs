using ClosedXML.Excel;
using LrpEngine.Formats;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Plans whose sheets a planner has edited.</summary>
public sealed class EditedPlanTests : Scratch
{
    public static TheoryData<string, string, string> Copies
    {
        get
        {
            TheoryData<string, string, string> copies = new()
            {
                { "multi-period", "stops", "period" },
                { "multi-period", "customers", "depot" },
                { "supply-chain", "stops", "vehicle" },
                { "supply-chain", "cargo", "site" },
            };
            foreach (string model in ModelCatalog.Names)
                copies.Add(model, "stops", "depot");
            return copies;
        }
    }

    [Theory]
    [MemberData(nameof(Copies))]
    public void An_edit_of_a_repeated_fact_is_named_in_both_forms(string model, string table, string field)
    {
        Solve(model);
        string[] forms = [PathOf("plan.xlsx"), PathOf("plan")];
        Assert.All(forms, plan => Assert.Empty(Read(plan).Notes));

        string[] lines = File.ReadAllLines(PathOf($"plan/{table}.csv"));
        string[] cells = lines[1].Split(',');
        int column = Array.IndexOf(lines[0].Split(','), field);
        cells[column] = "99";
        lines[1] = string.Join(',', cells);
        File.WriteAllLines(PathOf($"plan/{table}.csv"), lines);
        Edit(book => book.Worksheet(table).Cell(2, column + 1).Value = 99);

        string warning = $"{table}.*, row 2, column {Sheet.Letters(column)} \\({field}\\): \"99\" is not used";
        Assert.All(forms, plan => Assert.Matches(warning, Assert.Single(Read(plan).Notes).ToString()));
        Assert.Matches($"^warning: .*{warning}", Run("check", PathOf("p.json"), forms[0]).Error);
        Assert.Matches(warning, Run("solve", PathOf("p.json"), "--start", forms[1], "--iterations", "10").Error);
    }

    [Fact]
    public void A_route_that_is_given_another_depot_starts_there()
    {
        Solve("location-routing");
        Edit(book => book.Worksheet("routes").Cell("B2").Value = "Sheffield");
        var (plan, notes) = Read(PathOf("plan.xlsx"));
        Assert.Equal("Sheffield", plan.Routes[0].Depot);
        Assert.Contains("route \"1\" has \"Sheffield\" in routes, and that counts", Assert.Single(notes).ToString());
    }

    [Fact]
    public void A_formula_without_a_saved_result_is_worked_out_in_a_plan()
    {
        Solve("multi-period");
        Edit(book =>
        {
            var quantity = book.Worksheet("receipts").Cell("C2");
            quantity.FormulaA1 = $"{quantity.Value}*1";
        });
        Assert.Equal(0, Run("check", PathOf("p.json"), PathOf("plan.xlsx")).Exit);
    }

    private (StatedPlan Plan, List<Diagnostic> Notes) Read(string path)
    {
        List<Diagnostic> notes = [];
        using var source = new PlanSource(path, new(null, notes.Add));
        return (source.Read(ProblemSource.Read(PathOf("p.json")).Problem), notes);
    }

    private void Solve(string model)
    {
        Run("template", model, "--out", PathOf("p.json"));
        var outcome = Run(
            "solve",
            PathOf("p.json"),
            "--iterations",
            "200",
            "--threads",
            "1",
            "--out",
            PathOf("plan.xlsx"),
            "--out",
            PathOf("plan/")
        );
        Assert.Equal(0, outcome.Exit);
    }

    private void Edit(Action<XLWorkbook> edit)
    {
        using var book = new XLWorkbook(PathOf("plan.xlsx"));
        edit(book);
        book.Save();
    }
}
