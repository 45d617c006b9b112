namespace LrpEngine.Exact.Mip;

/// <summary>
/// Writes a model for other solvers, with every digit of its numbers. Its names hold row numbers, never a user's text.
/// None may begin with e, which an LP reader can take for the exponent of the number before it.
/// </summary>
internal static class ModelFile
{
    public static void Write(Stream stream, LinearModel model, ModelFormat format, string comment)
    {
        using var file = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        if (model.Columns.Count == 0)
            model.Real("zero", 0);
        if (format == ModelFormat.Lp)
            new LpWriter(file, model).Write(comment);
        else
            new MpsWriter(file, model).Write(comment);
    }
}
