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
        isPlan = marker == "summary";
        if (File.Exists(this.path))
            throw new InvalidInputException(path, "is a file, but CSV goes into a folder, with a file for each table");
        OutputFile.Claim(Directory.Exists(path) ? Path.Join(path, "depots.csv") : this.path, inputs).Dispose();
        if (
            Directory.Exists(path)
            && Book.CsvFilesIn(path).FirstOrDefault() is { } found
            && !File.Exists(Path.Join(path, $"{marker}.csv"))
        )
            throw new InvalidInputException(
                path,
                $"holds other tables, such as {Path.GetFileName(found)}, which could be overwritten; name another folder"
            );
    }

    /// <param name="kept">If given, the tables that the folder held are first copied, and this is told where.</param>
    /// <exception cref="InvalidInputException">The write failed. The folder's tables are as they were.</exception>
    public void Write(IEnumerable<Grid> grids, Action<string>? kept = null) => WriteFailure.Guard(path, () =>
        {
            bool isNew = !Directory.Exists(path);
            Directory.CreateDirectory(path);
            List<Draft> drafts = [];
            try
            {
                // What a plan of another model left there would be read back with this one.
                HashSet<string> stale = [.. isPlan ? SheetPlan.Tables : []];
                foreach (var grid in grids)
                {
                    stale.Remove(grid.Name);
                    using var file = OutputFile.Claim(PathOf(grid.Name), inputs);
                    if (file.Prepare(stream => CsvWriter.Write(stream, grid)) is { } draft)
                        drafts.Add(draft);
                }

                if (kept is not null && drafts.Exists(draft => draft.WouldLoseContent))
                    kept(KeptCopy.OfTables(path));
                drafts.ForEach(draft => draft.PutInPlace());
                foreach (string table in stale.Select(PathOf).Where(File.Exists))
                    File.Delete(table);
            }
            finally
            {
                drafts.ForEach(draft => draft.Dispose());
                if (isNew && !Directory.EnumerateFileSystemEntries(path).Any())
                    Directory.Delete(path);
            }
        });

    private string PathOf(string table) => Path.Join(path, $"{table}.csv");
}
