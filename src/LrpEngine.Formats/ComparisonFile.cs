namespace LrpEngine.Formats;

/// <summary>Writes comparisons of plans, in the forms that the command does.</summary>
public static class ComparisonFile
{
    /// <summary>
    /// Writes a <c>.html</c>, <c>.xlsx</c> or <c>.json</c> file, whole or not at all; or CSV files, if the path is a
    /// folder's.
    /// </summary>
    /// <exception cref="InvalidInputException">The path cannot be written.</exception>
    public static void Write(string path, PlanComparison comparison) =>
        Invariant.Run(() =>
        {
            ArgumentNullException.ThrowIfNull(path);
            ArgumentNullException.ThrowIfNull(comparison);
            using var destination = new Destination(path, FileForms.OfComparison);
            destination.Write(comparison.Source);
        });
}
