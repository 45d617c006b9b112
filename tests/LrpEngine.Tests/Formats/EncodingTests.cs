using System.Text;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class EncodingTests : Scratch
{
    private const string Plan = """{"routes": [{"depot": "D1", "stops": ["Łódź", "Plzeň", "Győr"]}]}""";

    public EncodingTests()
    {
        Save("in/settings.csv", "setting,value\nmodel,location-routing\nvehicle.capacity,10\n");
        Save("in/depots.csv", "id,x,y\nZürich,0,0\n");
    }

    [Theory]
    [InlineData("Besançon")]
    [InlineData("Nîmes")]
    [InlineData("Tromsø")]
    [InlineData("O’Neil €")]
    public void Text_that_is_not_unicode_is_windows_1252_with_a_note(string id)
    {
        SaveCustomer(id, Named("windows-1252"));
        var outcome = Run("convert", PathOf("in"), "-");
        Assert.Equal(id, ((LocationRoutingProblem)ProblemFile.Read(PathOf("in"))).Customers[0].Id);
        Assert.Matches(@"^note: .*customers\.csv, line 2: .*Windows-1252.*--encoding.*\n$", outcome.Error);
    }

    [Theory]
    [InlineData("windows-1250", "Łódź")]
    [InlineData("1251", "Москва")]
    [InlineData("shift_jis", "東京")]
    [InlineData("macintosh", "Genève")]
    [InlineData("utf-16", "Łódź")]
    public void A_named_encoding_holds_for_the_files_that_are_not_unicode(string name, string id)
    {
        SaveCustomer(id, Named(name));
        var outcome = Run("convert", PathOf("in"), "-", "--encoding", name);
        Assert.Equal("", outcome.Error);
        Assert.Contains($"\"{id}\"", outcome.Output);
        Assert.Contains("\"Zürich\"", outcome.Output);
    }

    [Fact]
    public void One_bad_byte_is_named_by_its_line()
    {
        Assert.Contains("customers.csv, line 3: is not UTF-8", Run("convert", Fault("one-bad-byte"), "-").Error);
        var strict = Run("convert", Fault("one-bad-byte"), "-", "--encoding", "utf-8");
        Assert.Equal(2, strict.Exit);
        Assert.Contains("customers.csv, line 3: is not utf-8 text", strict.Error);
    }

    [Fact]
    public void A_bad_byte_after_a_byte_order_mark_is_an_error()
    {
        File.WriteAllBytes(
            PathOf("in/customers.csv"),
            [.. "\ufeffid,x,y,demand\r\na,1,1,1\r\nb"u8, 0xE8, .. ",1,2,1"u8]
        );
        Assert.Matches("^error: .*customers.csv, line 3: is not utf-8", Run("convert", PathOf("in"), "-").Error);
    }

    [Fact]
    public void Utf16_without_a_mark_is_refused_with_the_option_that_reads_it()
    {
        SaveCustomer("a", Encoding.Unicode);
        Assert.Matches("^error: .*--encoding utf-16", Run("convert", PathOf("in"), "-").Error);
    }

    [Theory]
    [InlineData("klingon")]
    [InlineData("99999")]
    [InlineData("utf-7")]
    [InlineData("")]
    public void An_unknown_encoding_is_an_error(string name) =>
        Assert.Contains("must be the name of an encoding", Run("convert", Example, "-", "--encoding", name).Error);

    [Theory]
    [InlineData("check PROBLEM PLAN")]
    [InlineData("report PROBLEM PLAN")]
    [InlineData("compare PROBLEM PLAN PLAN")]
    [InlineData("solve PROBLEM --start PLAN --iterations 10 --threads 1")]
    public void Plans_are_read_in_the_named_encoding_too(string command)
    {
        string plan = PathOf("plan.json");
        File.WriteAllBytes(plan, Named("windows-1250").GetBytes(Plan));
        var words = command
            .Split(' ')
            .Select(word =>
                word switch
                {
                    "PROBLEM" => Fault("windows-1250"),
                    "PLAN" => plan,
                    _ => word,
                }
            );
        var outcome = Run([.. words, "--encoding", "windows-1250"]);
        Assert.Equal(0, outcome.Exit);
        Assert.DoesNotContain("note", outcome.Error);
    }

    [Fact]
    public void An_id_that_differs_only_by_a_loose_accent_shows_it()
    {
        SaveCustomer("a", Encoding.UTF8);
        string plan = Save("plan.json", """{"routes": [{"depot": "Zu\u0308rich", "stops": ["a"]}]}""");
        Assert.Contains("\"Zu\\u0308rich\", which is not a depot", Run("check", PathOf("in"), plan).Output);
    }

    [Fact]
    public void The_library_takes_an_encoding_and_notes_its_absence()
    {
        var problem = ProblemFile.Read(Fault("windows-1250"), Named("windows-1250"), out var notes);
        Assert.Equal(["Łódź", "Plzeň", "Győr"], ((LocationRoutingProblem)problem).Customers.Select(each => each.Id));
        Assert.Empty(notes);
        File.WriteAllBytes(PathOf("plan.json"), Named("windows-1250").GetBytes(Plan));
        var plan = PlanFile.Read(PathOf("plan.json"), problem, Named("windows-1250"), out _);
        Assert.Equal(PlanFile.Read(Save("utf8.json", Plan), problem), plan);
        ProblemFile.Read(Fault("windows-1250"), out notes);
        Assert.Contains("Windows-1252", Assert.Single(notes).Message);
    }

    private static Encoding Named(string name) => TextDecoder.Find(name)!;

    private void SaveCustomer(string id, Encoding encoding) =>
        File.WriteAllBytes(PathOf("in/customers.csv"), encoding.GetBytes($"id,x,y,demand\r\n{id},1,2,3\r\n"));
}
