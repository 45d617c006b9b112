using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Reports;
using LrpEngine.Formats.Reports.Page;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>
/// Where output goes: a file, a folder of CSV files, or standard output for <c>-</c>. Its extension picks the form.
/// </summary>
internal sealed class Destination : IDisposable
{
    public const string StandardOutputName = "standard output";

    private readonly Stream? standardOutput;
    private readonly OutputFile? file;
    private readonly OutputFolder? folder;

    /// <param name="standardOutput">Null for a caller of the library, who still has what could not be written.</param>
    /// <exception cref="InvalidInputException">It cannot be written, is an input, or names no form.</exception>
    public Destination(string path, FileForms forms, Stream? standardOutput = null, params string[] inputs)
    {
        this.standardOutput = standardOutput;
        Path = path;
        Form = forms.Choose(path);
        if (Form == Form.CsvFolder && forms.Marker is { } marker)
            folder = new(path, marker, inputs);
        else if (path != "-" || standardOutput is null)
            file = OutputFile.Claim(path, inputs);
    }

    public string Path { get; }

    public Form Form { get; }

    /// <summary>If set, what a write replaces is first copied, and this is told where.</summary>
    public Action<string>? Kept { get; init; }

    public bool IsStandardOutput => Path is "-" or "/dev/stdout";

    public bool DrawsRoutes => Form is Form.Html or Form.GeoJson;

    /// <summary>Whether a second write replaces the first.</summary>
    public bool IsReplaceable => folder is not null || file is { IsDevice: false };

    /// <exception cref="InvalidInputException">The form needs what the problem lacks.</exception>
    public void Require(Instance instance)
    {
        if (Form == Form.GeoJson && !instance.MapSites().Any(each => each.Site.HasPosition))
            throw new InvalidInputException(Path, "needs positions, and the problem has only a table of distances");
        if (Form == Form.Sol && (SolLimits.Objection(instance) ?? FleetSolWriter.Objection(instance)) is { } objection)
            throw new InvalidInputException(Path, objection);
    }

    public void Write(Report report)
    {
        if (Form == Form.CsvFolder)
        {
            WriteGrids(new PlanGrids(report).All());
            return;
        }
        Action<Stream, Report> write = Form switch
        {
            Form.Workbook => (stream, plan) => WorkbookWriter.Write(stream, new PlanGrids(plan).All()),
            Form.Html => PlanPage.Write,
            Form.GeoJson => GeoJsonWriter.Write,
            Form.Sol => SolWriter.Write,
            _ => PlanWriter.Write,
        };

        // A form may be unable to hold the plan, as a workbook's cell is a very long text. JSON holds any.
        WriteStream(
            stream => write(stream, report),
            Spare.OfStream(stream => PlanWriter.Write(stream, report), Form.Json)
        );
    }

    /// <param name="showsAll">Whether sheets have every setting and column, for a user to fill.</param>
    public void Write(ProblemTables tables, bool showsAll = false)
    {
        if (Form == Form.Json)
            WriteStream(stream => JsonTablesWriter.Write(stream, tables, isTemplate: showsAll));
        else if (Form == Form.Vrplib)
            WriteStream(VrplibWriter.For(tables, Path).Write);
        else
            WriteGrids(new ProblemGrids(tables, isCsv: Form == Form.CsvFolder, showsAll).All());
    }

    public void Write(Sweep sweep)
    {
        if (Form == Form.Json)
            WriteStream(sweep.WriteJson);
        else if (Form == Form.Html)
            WriteStream(stream => SweepPage.Write(stream, sweep));
        else
            WriteGrids([sweep.ToGrid()]);
    }

    public void Write(Comparison comparison)
    {
        var grids = new ComparisonGrids(comparison);
        if (Form == Form.Json)
            WriteStream(grids.WriteJson);
        else if (Form == Form.Html)
            WriteStream(stream => ComparisonPage.Write(stream, comparison));
        else
            WriteGrids(grids.All());
    }

    public void Write(ProfileReport profile)
    {
        Action<Stream, ProfileReport> write = Form == Form.Html ? ProfilePage.Write : ProfileWriter.Write;
        WriteStream(stream => write(stream, profile));
    }

    public void Dispose() => file?.Dispose();

    private void WriteStream(Action<Stream> write, params Spare[] otherForms)
    {
        WriteOrRescue(WriteHere, [Spare.OfStream(write, Form), .. otherForms]);

        void WriteHere()
        {
            if (file is null)
                WriteFailure.Guard(StandardOutputName, () => write(standardOutput ?? Stream.Null));
            else
                file.Write(write, Kept);
        }
    }

    /// <summary>As a workbook, or as CSV.</summary>
    private void WriteGrids(IEnumerable<Grid> grids)
    {
        if (folder is not null)
        {
            var spare = new Spare(path => new OutputFolder(path, marker: "", inputs: []).Write(grids), Extension: "");
            WriteOrRescue(() => folder.Write(grids, Kept), [spare]);
        }
        else if (Form == Form.Workbook)
            WriteStream(stream => WorkbookWriter.Write(stream, grids));
        else
            WriteStream(stream => CsvWriter.Write(stream, grids.Single()));
    }

    /// <summary>
    /// If the place has become unwritable since it was claimed, a command's work is saved elsewhere, and the error says
    /// where.
    /// </summary>
    private void WriteOrRescue(Action write, Spare[] spares)
    {
        try
        {
            write();
        }
        catch (InvalidInputException failure) when (standardOutput is not null)
        {
            if (spares.Select(spare => spare.TrySave()).FirstOrDefault(path => path is not null) is not { } rescued)
                throw;
            var error = failure.Errors[0];
            throw new InvalidInputException(error.File, $"{error.Message}; it was saved as {rescued} instead");
        }
    }

    /// <summary>A way to save the work in the temporary folder.</summary>
    private sealed record Spare(Action<string> Write, string Extension)
    {
        public static Spare OfStream(Action<Stream> write, Form form) =>
            new(path => OutputFile.Claim(path).Write(write), FileForms.ExtensionOf(form));

        /// <summary>The path that it wrote, or null.</summary>
        public string? TrySave()
        {
            string path = System.IO.Path.Join(System.IO.Path.GetTempPath(), $"lrp-{Guid.NewGuid():N}{Extension}");
            try
            {
                Write(path);
                return path;
            }
            catch (InvalidInputException)
            {
                return null;
            }
        }
    }
}
