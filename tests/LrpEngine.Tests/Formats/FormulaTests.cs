using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Formulas as scripts and spreadsheet programs save them.</summary>
public sealed class FormulaTests : WorkbookScratch
{
    private const string Script = """<calcPr calcId="124519" fullCalcOnLoad="1"/>""";
    private const string Manual = """<calcPr calcId="124519" calcMode="manual" calcOnSave="0"/>""";
    private const string Excel = """<calcPr calcId="191029"/>""";
    private const string Other = "";

    [Theory]
    [InlineData("formulas-empty.xlsx", "1200 850 2400")]
    [InlineData("formulas-zero.xlsx", "1200 850 2400")]
    [InlineData("formulas-array.xlsx", "6 8 10")]
    public void What_a_script_left_open_is_worked_out(string file, string demands) =>
        Assert.Equal(demands, Column(Converted(Fault(file)), "demand"));

    [Theory]
    [InlineData("formulas-resaved.xlsx", "D (demand): has the saved result 0, but its formula gives \"6\"")]
    [InlineData("formulas-resaved.xlsx", "row 2, column A (id): has the saved result 0, but its formula gives \"c3\"")]
    [InlineData("formulas-spill.xlsx", "row 2: has a formula without a saved result, and the engine cannot tell which")]
    public void A_placeholder_that_stays_is_refused_with_the_way_to_mend_it(string file, string error)
    {
        var outcome = Converted(Fault(file));
        Assert.Contains(error, outcome.Error);
        Assert.Contains("Ctrl+Shift+F9", outcome.Error);
        Assert.Empty(outcome.Output);
    }

    [Theory]
    [InlineData(Script, "<f>E2+1</f><v>0</v>", "<f>D2*2</f><v></v>", "<f>D3+D2</f>", "4 8 12")]
    [InlineData(Manual, "<f>E2+1</f><v>0</v>", "<v>1</v>", "<v>1</v>", "4 1 1")]
    [InlineData(Script, "<f>E2+1</f><v>99</v>", "<f>INDIRECT(\"E3\")</f><v>4</v>", "<f>D3*2</f><v>0</v>", "4 4 8")]
    [InlineData(
        Script,
        "<f t='shared' ref='D2:D4' si='0'>E2*2</f><v>0</v>",
        "<f t='shared' si='0'/><v>0</v>",
        "<f t='shared' si='0'/><v/>",
        "6 8 10"
    )]
    [InlineData(Script, "<f t='array' ref='D2:D4'>E2:E4*2</f><v/>", "", "", "6 8 10")]
    [InlineData(Script, "<f t='array' ref='D2:D4'>SUM(E2:E4*2)/MAX(E2:E4-1)+E2:E4</f><v/>", "", "", "9 10 11")]
    [InlineData(Script, "<f>2*SUMPRODUCT((B2:B4>1)*E2:E4)</f>", "<f>E2-3</f><v>0</v>", "<v>1</v>", "18 0 1")]
    [InlineData(Excel, "<f>E2-3</f><v>0</v>", "<f>INDIRECT(\"Z9\")</f><v>0</v>", "<f>E4</f><v>5</v>", "0 0 5")]
    [InlineData(Other, "<f>E2-3</f><v>0</v>", "<f>ROUNDUP(100*1.1,0)-110</f><v>0</v>", "<f>E4</f><v>5</v>", "0 0 5")]
    public void A_formula_reads_as_it_would_show(string writer, string d2, string d3, string d4, string demands)
    {
        var outcome = WithDemands(writer, d2, d3, d4);
        Assert.Equal(demands, Column(outcome, "demand"));
        Assert.DoesNotContain("warning", outcome.Error);
    }

    /// <summary>The values are LibreOffice's. E2 is 3, and Z9 is blank.</summary>
    [Theory]
    [InlineData("ROUNDUP(100*1.1,0)", "110")]
    [InlineData("ROUNDUP(1.1,2)", "1.1")]
    [InlineData("ROUNDUP(1234,-2)", "1300")]
    [InlineData("CEILING(50*1.1,1)", "55")]
    [InlineData("ROUNDDOWN(4.35*100,0)", "435")]
    [InlineData("INT(4.35*100)", "435")]
    [InlineData("ROUND(1.005,2)", "1.01")]
    [InlineData("-ROUND(-2.5,0)", "3")]
    [InlineData("TRUNC(1.5,-1)", "0")]
    [InlineData("IF(11.6=ROUND(11.6,6),1,2)", "1")]
    [InlineData("VALUE(TEXT(2.55,\"0.0\"))", "2.6")]
    [InlineData("-EVEN(-0.5)", "2")]
    [InlineData("VALUE(MID(\"ab7\",3,5))", "7")]
    [InlineData("LEN(CONCATENATE(\"a\",100*1.1))", "4")]
    [InlineData("FLOOR(0.3,0.1)", "0.3")]
    [InlineData("QUOTIENT(0.3,0.1)", "3")]
    [InlineData("IF(100*1.1&gt;110,500,5)", "5")]
    [InlineData("IF(SUM(0.1,0.2)=0.3,1,2)", "1")]
    [InlineData("IF(Z9=\"\",1,2)+IF(Z9=0,10,20)", "11")]
    [InlineData("IF(\"a,(\"&amp;E2=\"A,(3\",1,2)", "1")]
    [InlineData("LEN(100*1.1&amp;\"\")", "3")]
    [InlineData("N(E2)*2+N(\"x\")", "6")]
    public void What_the_library_would_get_wrong_reads_as_in_a_spreadsheet(string formula, string demand)
    {
        var outcome = WithDemands(Script, $"<f>{formula}</f><v>0</v>", "<v>1</v>", "<v>1</v>");
        Assert.Equal($"{demand} 1 1", Column(outcome, "demand"));
    }

    [Theory]
    [InlineData("IFERROR(VLOOKUP(\"c*\",A2:E4,5,FALSE),0)", "1", "the engine cannot work out a wildcard")]
    [InlineData("SUM(Jan:Mar!A1)", "1", "the engine cannot work out a range of sheets")]
    [InlineData("IFERROR(INDIRECT(\"E2\"),0)", "1", "the engine cannot work out INDIRECT; open the workbook")]
    [InlineData("IFERROR(D3,0)", "OFFSET(E2,1,0)", "it depends on a formula that the engine cannot work out")]
    [InlineData("E2:E4*2", "1", "a whole range where one value should be")]
    [InlineData("SUMPRODUCT(ABS(E2:E4))", "1", "a function inside SUMPRODUCT")]
    [InlineData("IFERROR([1]prices!A1,0)", "1", "has a formula without a saved result")]
    [InlineData("D3", "D2+1", "has a circular formula")]
    public void A_formula_that_cannot_be_worked_out_is_refused(string d2, string d3, string cause)
    {
        var outcome = WithDemands(Script, $"<f>{d2}</f><v>0</v>", $"<f>{d3}</f><v>0</v>", "<v>1</v>");
        Assert.Contains(cause, outcome.Error.Split('\n').Single(line => line.Contains("row 2, column D")));
    }

    [Fact]
    public void An_array_formula_with_a_function_of_single_values_is_refused_in_each_cell()
    {
        var outcome = WithDemands(Script, "<f t='array' ref='D2:D4'>IF(B2:B4>1,E2:E4,1)</f><v>0</v>", "<v>0</v>", "");
        Assert.Equal(3, outcome.Error.Split('\n').Count(line => line.Contains("work out IF in an array formula")));
    }

    [Fact]
    public void A_zero_that_cannot_be_confirmed_gets_a_warning()
    {
        var outcome = WithDemands(Other, "<f>INDIRECT(\"E2\")</f><v>0</v>", "<f>E3</f><v>4</v>", "<v>1</v>");
        Assert.Equal("0 4 1", Column(outcome, "demand"));
        Assert.Contains("row 2: a formula's saved result is 0", outcome.Error);
    }

    [Fact]
    public void Columns_of_a_table_are_found_on_any_sheet() =>
        Assert.Equal(
            "14 5 6",
            Column(
                Edited(sheet =>
                {
                    var other = sheet.Workbook.AddWorksheet("Bob's data");
                    other.Cell("B1").InsertData(new object[][] { ["n", "m"], [2, 0], [3, 0] });
                    other.Range("B1:C3").CreateTable("Sizes");
                    other.Cell("C2").FormulaA1 = "Sizes[[#This Row],[n]]*7";
                    sheet.Cell("D2").FormulaA1 = "'Bob''s data'!C2";
                    sheet.Cell("D3").FormulaA1 = "SUM(Sizes[n])";
                    sheet.Cell("D4").FormulaA1 = "D3+1";
                }),
                "demand"
            )
        );

    /// <param name="writer">How the workbook says who calculated it.</param>
    private Outcome WithDemands(string writer, params string[] cells)
    {
        File.WriteAllBytes(Book, File.ReadAllBytes(Fault("formulas-array.xlsx")));
        Replace("<calcPr[^>]*>", writer);
        if (writer == Other)
            Replace("appName=\"xl\"", "appName=\"Calc\"");
        foreach (var (i, cell) in cells.Index())
        {
            string start = $"<c r=\"D{i + 2}\">";
            Replace($"{start}(<f.*?</f>)?<v>0</v></c>", cell.Length == 0 ? "" : $"{start}{cell}</c>");
        }
        return Converted(Book);
    }
}
