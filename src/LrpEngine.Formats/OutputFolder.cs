using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats;

/// <summary>A folder for CSV files, which are written all or not at all. Its other files are left alone.</summary>
internal sealed class OutputFolder
{
    private readonly string path;
    private readonly string[] inputs;
    private readonly bool isPlan;

    /// <summary>Tries the path now, so that no long search ends with nowhere to write.</summary>
    /// <param name="marker">
    /// The table that shows a folder with CSV files to hold what is written now, so that they may be replaced.
    /// </param>
    /// <exception cref="InvalidInputException">It cannot be written, or it is one of the inputs.</exception>
    public OutputFolder(string path, string marker, string[] inputs)
    {
        this.path = Path.TrimEndingDirectorySeparator(path);
        this.inputs = inputs;
        isPlan = marker == FileForms.PlanMarker;
        if (File.Exists(this.path))
            throw new InvalidInputException(path, "is a file, but CSV goes into a folder, with a file for each table");
        bool exists = Directory.Exists(path);

        // Any table's name will do to try a folder; a new one is tried as a file of its name.
        OutputFile.Claim(exists ? Path.Join(path, "depots.csv") : this.path, inputs).Dispose();
        string? table = exists ? Book.CsvFilesIn(path).FirstOrDefault() : null;
        if (table is not null && !File.Exists(PathOf(marker)))
        {
            throw new InvalidInputException(
                path,
                $"holds other tables, such as {Path.GetFileName(table)}, which could be overwritten; "
                    + "name another folder"
            );
        }
    }

    /// <param name="kept">If given, the tables that the folder held are first copied, and this is told where.</param>
    /// <exception cref="InvalidInputException">The write failed. The folder's tables are as they were.</exception>
    public void Write(IEnumerable<Grid> grids, Action<string>? kept = null) =>
        WriteFailure.Guard(path, () => Replace(grids, kept));

    private void Replace(IEnumerable<Grid> grids, Action<string>? kept)
    {
        bool isNew = !Directory.Exists(path);
        Directory.CreateDirectory(path);
        List<Draft> drafts = [];
        try
        {
            List<string> written = [];
            foreach (var grid in grids)
            {
                using var file = OutputFile.Claim(PathOf(grid.Name), inputs);
                if (file.Prepare(stream => CsvWriter.Write(stream, grid)) is { } draft)
                    drafts.Add(draft);
                written.Add(grid.Name);
            }
            if (kept is not null && drafts.Exists(draft => draft.WouldLoseContent))
                kept(KeptCopy.OfTables(path));
            drafts.ForEach(draft => draft.PutInPlace());
            if (isPlan)
                DeleteStalePlanTables(written);
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
            if (isNew && !Directory.EnumerateFileSystemEntries(path).Any())
                Directory.Delete(path);
        }
    }

    /// <summary>What a plan of another model left there would be read back with this one.</summary>
    private void DeleteStalePlanTables(List<string> written)
    {
        foreach (string file in PlanSheetSchema.DecidingTables.Except(written).Select(PathOf).Where(File.Exists))
            File.Delete(file);
    }

    private string PathOf(string table) => Path.Join(path, $"{table}.csv");
}
