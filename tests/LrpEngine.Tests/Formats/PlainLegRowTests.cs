using System.Text;
using LrpEngine.Formats;
using LrpEngine.Modelling;

namespace LrpEngine.Tests.Formats;

public sealed class PlainLegRowTests
{
    private const string Problem = """
        {"model": "location-routing", "vehicle": {"capacity": 1},
         "depots": [{"id": "D"}], "customers": [{"id": "a", "demand": 1}, {"id": "é", "demand": 1}],
         "distances": [
            {"from":"D","to":"a","distance":1},
            {"from":"a","to":"D","distance":2.5,"duration":0.1},
            {"from":ROW},
            {"from":"é","to":"D","distance":3},
            {"from":"D","to":"é","distance":4}
         ]}
        """;

    [Theory]
    [InlineData(""" "a","to":"é","distance":21.5083,"duration":0.388889 """)]
    [InlineData(""" "a","to":"\u00e9","distance":0 """)]
    [InlineData(""" "a","to":"é","distance":0.12345678901234567890123,"duration":2.8E-05 """)]
    [InlineData(""" "a","to":"é","distance":null,"extra":{"via":"ferry"} """)]
    [InlineData(""" "a","to":"é","distance":99999999999999999999 """)]
    [InlineData(""" "a","to":"é","distance":0.00000000000000000000001,"duration":0.00000000000000000000001 """)]
    [InlineData(""" "a","to":"é","distance":-1 """)]
    [InlineData(""" "a","to":"é","distance":01 """)]
    [InlineData(""" "a","to":"é","distance":1. """)]
    [InlineData(""" "a","to":"é","distance":1.2.3 """)]
    [InlineData(""" "a","to":" ","distance":1 """)]
    [InlineData(""" "a","to":"b","distance":1 """)]
    [InlineData(""" "D","to":"é","distance":1 """)]
    [InlineData(""" "a","to":"é" """)]
    public void The_engines_own_layout_reads_as_any_other_does(string row)
    {
        string plain = Problem.ReplaceLineEndings("\n").Replace("ROW", row.Trim());
        Assert.Equal(Outcome(plain.Replace("\n    {", "\n\t   {")), Outcome(plain));
    }

    [Fact]
    public void So_it_does_with_any_slip_in_a_row()
    {
        const string Row = "\"a\",\"to\":\"é\",\"distance\":21.5083,\"duration\":0.388889";
        string[] slips = ["", " ", "\t", "\"", "\\", ",", ".", "-", "0", "e9", "}", "\u00a0", "0000000000000000"];
        for (int at = 0; at < Row.Length; at++)
        {
            foreach (string slip in slips)
                The_engines_own_layout_reads_as_any_other_does(Row[..at] + slip + Row[(at + 1)..]);
        }
    }

    private static string Outcome(string json)
    {
        try
        {
            var problem = ProblemSource.Parse(Encoding.UTF8.GetBytes(json), "p").Problem;
            var legs = new CheckedLegs(problem.Distances, speed: 1);
            var sites = problem.MapSites().Select(each => each.Site).ToList();
            var all = sites.SelectMany(from => sites.Select(to => $"{legs.Between(from, to)}"));
            return string.Join(
                ' ',
                all.Concat(problem.Extras.SelectMany(table => table.Rows).Select(each => each.Item2))
            );
        }
        catch (InvalidInputException invalid)
        {
            return invalid.Message;
        }
    }
}
