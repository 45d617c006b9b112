using System.Text;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class JsonProblemTests
{
    private const string Star =
        "'distances': [{'from': 'A', 'to': 'c1', 'distance': 1}, {'from': 'A', 'to': 'c2', 'distance': 1}, "
        + "{'from': 'A', 'to': 'c3', 'distance': 1}";

    [Theory]
    [InlineData(
        "p, line 9, customers, row 1, demnad: is not a field; did you mean \"demand\"?",
        "'demand': 6",
        "'demnad': 6"
    )]
    [InlineData(
        "p, line 5, depots, row 1, capcity: is not a field; did you mean \"capacity\"?",
        "'capacity': 50",
        "'capcity': 50"
    )]
    [InlineData(
        "p, line 9, customers, row 1, colour: is not a field; there are id, x, y",
        "'demand': 6",
        "'demand': 6, 'colour': {'a': [1]}"
    )]
    [InlineData("p, line 9, customers, row 1, demand: is missing", ", 'demand': 6", "")]
    [InlineData("p, line 9, customers, row 1, demand: is missing", "'demand': 6", "'demand': null")]
    [InlineData("p, line 9, customers, row 1, demand: -6 is negative", "'demand': 6", "'demand': -6")]
    [InlineData("p, line 9, customers, row 1, demand: is not a finite number", "'demand': 6", "'demand': 1e999")]
    [InlineData("p, line 9, customers, row 1, demand: is not a finite number", "'demand': 6", "'demand': NaN")]
    [InlineData("p, line 9, customers, row 1, demand: is not a finite number", "'demand': 6", "'demand': -Infinity")]
    [InlineData(
        "p, line 9, customers, row 1, demand: the text \"12 kg\" is not a number",
        "'demand': 6",
        "'demand': '12 kg'"
    )]
    [InlineData("p, line 9, customers, row 1, demand: is given twice", "'demand': 6", "'demand': 6, 'demand': 7")]
    [InlineData("p, line 10, customers, row 2, id: \"c1\" is a duplicate: row 1 has the same id", "'c2'", "'c1'")]
    [InlineData("p, line 10, customers, row 2, id: \"7\" is a duplicate", "'c2'", "7.0", "'c1'", "'7'")]
    [InlineData(
        "p, line 9, customers, row 1, depot: \"Z\" is not in depots",
        "'demand': 6",
        "'demand': 6, 'depot': 'Z'"
    )]
    [InlineData("p, line 9, customers, row 1, y: is missing", "'x': 10, 'y': 0", "'x': 10")]
    [InlineData("p, line 9, customers, row 1: has no position", "'x': 10, 'y': 0, ", "")]
    [InlineData(
        "p, line 9, customers, row 1: has latitude and longitude, but the sites before it have x and y",
        "'x': 10, 'y': 0",
        "'latitude': 10, 'longitude': 0"
    )]
    [InlineData(
        "p, line 9, customers, row 1, latitude: 100 is outside the range -90 to 90",
        "'x': 10, 'y': 0",
        "'latitude': 100, 'longitude': 0"
    )]
    [InlineData(
        "p, line 5, depots, row 1, status: \"open\" describes today, and is no constraint",
        "'capacity': 50",
        "'status': 'open'"
    )]
    [InlineData("p, line 5, depots, row 1, maxRoutes: 1.5 is not a whole number", "'capacity': 50", "'maxRoutes': 1.5")]
    [InlineData("p, line 5, depots, row 1, extra: 3 is not an object", "'capacity': 50", "'extra': 3")]
    [InlineData("p, vehicle.capacity: is missing", "'capacity': 10, ", "")]
    [InlineData(
        "p, line 3, vehicle.fixed_cost: is not a setting; did you mean \"fixedCost\"?",
        "fixedCost",
        "fixed_cost"
    )]
    [InlineData("p, line 3, vehicle.speed: must be more than 0", "'fixedCost': 5", "'speed': 0")]
    [InlineData(
        "p, line 3, vehicles: an object is not a list of rows; did you mean \"vehicle\"?",
        "'vehicle'",
        "'vehicles'"
    )]
    [InlineData("p, line 8, costumers: is not a setting; did you mean \"customers\"?", "customers", "costumers")]
    [InlineData(
        "p, line 4, maxDuration: is not a setting here; \"maxDuration\" belongs in the object \"vehicle\"",
        "'depots'",
        "'maxDuration': 4, 'depots'"
    )]
    [InlineData(
        "p, line 4, distance.rounding: \"neares\" is not one of none, nearest, up, down; did you mean \"nearest\"?",
        "'depots'",
        "'distance': {'rounding': 'neares'}, 'depots'"
    )]
    [InlineData(
        "p, depotCount.min: 2 is more than depotCount.max, 1",
        "'depots'",
        "'depotCount': {'min': 2, 'max': 1}, 'depots'"
    )]
    [InlineData(
        "p, line 4, formatVersion: version 3 is newer than this release",
        "'depots'",
        "'formatVersion': 3, 'depots'"
    )]
    [InlineData("p, model: is missing", "'model': 'location-routing',", "")]
    [InlineData(
        "p, line 2, model: \"rostering\" is not a model that this release solves",
        "location-routing",
        "rostering"
    )]
    [InlineData(
        "p, vehicle.speed: is missing: with latitude and longitude",
        "'x'",
        "'latitude'",
        "'y'",
        "'longitude'",
        "'fixedCost': 5",
        "'maxDuration': 8"
    )]
    [InlineData("p, line 6, depots, row 2, id: distances never names \"B\"", "'depots'", Star + "], 'depots'")]
    [InlineData(
        "p, line 4, distances, row 4, to: \"Z\" is not a site",
        "'depots'",
        Star + ", {'from': 'B', 'to': 'Z', 'distance': 1}], 'depots'"
    )]
    [InlineData(
        "p, line 4, distances, row 4: is a duplicate: row 1 is also from \"A\" to \"c1\"",
        "'depots'",
        Star + ", {'from': 'A', 'to': 'c1', 'distance': 2}], 'depots'",
        "300}",
        "300, 'status': 'excluded'}"
    )]
    [InlineData(
        "p, line 6, depots, row 2, id: \"c1\" names two sites at different positions",
        "'depots'",
        Star + "], 'depots'",
        "'B'",
        "'c1'"
    )]
    [InlineData(
        "p, line 6, depots, row 2: has no position, so the distances",
        "'depots'",
        Star + "], 'distance': {'missing': 'estimate'}, 'depots'",
        "'x': 40, 'y': 0, ",
        ""
    )]
    [InlineData("p, line 9, customers, row 1: is not valid JSON at column", "'demand': 6}", "'demand': 6,}")]
    [InlineData("p, line 2, model: \"7\" is not a model", "'location-routing'", "7")]
    public void A_fault_gives_one_error_with_its_place_and_cause(string error, params string[] changes) =>
        Assert.StartsWith(error, Assert.Single(Errors(Problems.Line.With(changes))));

    [Fact]
    public void A_file_cut_off_anywhere_says_so()
    {
        for (int length = 1; length < Problems.Line.Length; length++)
            Assert.Contains("the file is cut off", Assert.Single(Errors(Problems.Line[..length])));
    }

    [Fact]
    public void Text_after_the_problem_is_refused() =>
        Assert.Contains("line 14: is not valid JSON", Assert.Single(Errors(Problems.Line + "\n{}")));

    [Fact]
    public void Faults_come_together_up_to_a_cap()
    {
        Assert.Equal(3, Errors(Problems.Line.With("'demand': ", "'demand': -")).Count);
        var errors = Errors(
            Problems.Line.With("'customers': [", "'customers': [" + string.Concat(Enumerable.Repeat("1, ", 500)))
        );
        Assert.Equal((21, "p: there are more errors than these 20"), (errors.Count, errors[^1]));
    }

    [Fact]
    public void A_depot_and_a_customer_may_share_an_id()
    {
        string shared = Problems.Line.With("'A'", "1", "'c1'", "1");
        Assert.Equal(190, Problems.Parse(shared).Solve().Plan().Cost.Total);
        string table = shared.With(
            "'x': 10",
            "'x': 0",
            "'depots'",
            "'distance': {'missing': 'estimate'}, 'distances': [{'from': 1, 'to': 'c2', 'distance': 2}], 'depots'"
        );
        Assert.Equal(100 + 10 + 0 + 42, Problems.Parse(table).Solve().Plan().Cost.Total);
    }

    [Fact]
    public void Durations_in_the_table_make_a_speed_needless()
    {
        string text = Problems.Line.With(
            "'depots'",
            Star + "], 'depots'",
            "'distance': 1",
            "'distance': 1, 'duration': 4",
            "300}",
            "300, 'status': 'excluded'}",
            "'x'",
            "'latitude'",
            "'y'",
            "'longitude'",
            "'fixedCost': 5",
            "'maxDuration': 8"
        );
        Assert.Equal(106, Problems.Parse(text).Solve().Plan().Cost.Total);
    }

    [Fact]
    public void Byte_order_marks_and_utf16_are_decoded_before_the_parser_which_takes_only_utf8()
    {
        string text = Problems.Line.With("'vehicle'", "'name': 'Zürich', 'vehicle'");
        byte[] Marked(Encoding encoding) => [.. encoding.Preamble, .. encoding.GetBytes(text)];
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        foreach (var encoding in encodings)
        {
            var utf8 = TextDecoder.Silent.ToUtf8(Marked(encoding), "p");
            Assert.Equal("Zürich", ProblemSource.Parse(utf8, "p").Problem.Name);
        }
        Assert.StartsWith(
            "p, line 3: is not UTF-8",
            Assert.Throws<InvalidInputException>(() => ProblemSource.Parse(Encoding.Latin1.GetBytes(text), "p")).Message
        );
    }

    internal static List<string> Errors(string text) =>
        [.. Assert.Throws<InvalidInputException>(() => Problems.Parse(text)).Errors.Select(error => error.ToString())];
}
