using System.Reflection;
using LrpEngine.Library;

namespace LrpEngine.Testing.Drawing;

/// <summary>Reads and replaces the tables and fields of a problem whose model is known only at run time.</summary>
internal static class ProblemEdits
{
    /// <summary>Its tables, and its groups of settings.</summary>
    public static IEnumerable<PropertyInfo> Parts(this Problem problem) =>
        ProblemMapping.Parts(problem.GetType()).Select(part => part.Property);

    public static IEnumerable<PropertyInfo> Tables(this Problem problem) =>
        problem.Parts().Where(part => part.PropertyType.IsGenericType);

    public static Row[] RowsOf(this Problem problem, PropertyInfo table) =>
        [.. table.GetValue(problem) as IEnumerable<Row> ?? []];

    public static Problem WithRows(this Problem problem, PropertyInfo table, IEnumerable<Row> rows)
    {
        Row[] kept = [.. rows];
        var typed = Array.CreateInstance(table.PropertyType.GenericTypeArguments[0], kept.Length);
        kept.CopyTo(typed, 0);
        return problem.With(table, typed);
    }

    /// <summary>A <c>with</c> for a property that is known only at run time.</summary>
    public static T With<T>(this T record, PropertyInfo property, object? value)
        where T : class
    {
        // The compiler gives every record this method.
        var copy = (T?)record.GetType().GetMethod("<Clone>$")?.Invoke(record, null)
            ?? throw new ArgumentException("It is not a record.", nameof(record));
        property.SetValue(copy, value);
        return copy;
    }
}
