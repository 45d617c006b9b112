using System.Text;
using LrpEngine.Formats.Reports;
using LrpEngine.Library;

namespace LrpEngine.Formats;

/// <summary>Reads and writes plans, in the forms that the command does.</summary>
public static class PlanFile
{
    /// <summary>
    /// Reads JSON, a workbook, CSV files or a <c>.sol</c> file, and prices the plan anew: under the scenario that
    /// it was solved for, unless the problem is under one already. <see cref="Problem.Check"/> says if it is feasible.
    /// </summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan of the problem's model.</exception>
    public static Plan Read(string path, Problem problem) => Read(path, problem, null, out _);

    /// <inheritdoc cref="Read(string, Problem)"/>
    /// <param name="encoding">That of text which is not Unicode. Null means Windows-1252, with a note.</param>
    /// <param name="notes">What the command would print as notes and warnings.</param>
    public static Plan Read(string path, Problem problem, Encoding? encoding, out IReadOnlyList<Diagnostic> notes)
    {
        ArgumentNullException.ThrowIfNull(path);
        List<Diagnostic> found = [];
        var plan = Invariant.Run(() =>
        {
            ArgumentNullException.ThrowIfNull(problem);
            using var source = new PlanSource(path, new(encoding, found.Add));
            var instance = ScenarioMapping.Bind(problem, source.Scenario);
            return PlanMapping.FromChecked(instance.Check(source.ReadUnpriced(instance)), instance.Scenario);
        });
        notes = Frozen.List(found);
        return plan;
    }

    /// <summary>
    /// Writes a <c>.json</c>, <c>.html</c>, <c>.xlsx</c>, <c>.geojson</c> or <c>.sol</c> file, whole or not at all; or
    /// CSV files, if the path is a folder's. The plan is priced under its scenario, unless the problem is under one.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, the plan cannot be priced, or the path cannot be written.
    /// </exception>
    public static void Write(string path, Problem problem, Plan plan) =>
        Invariant.Run(() =>
        {
            var report = ReportOf(path, problem, plan);
            using var destination = new Destination(path, FileForms.OfPlan);
            destination.Require(report.Problem);
            destination.Write(report);
        });

    /// <exception cref="InvalidInputException">The problem has faults, or the plan cannot be priced.</exception>
    internal static Report ReportOf(string path, Problem problem, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(plan);
        var instance = ScenarioMapping.Bind(problem, plan.Scenario);
        var priced = instance.Check(PlanMapping.ToStated(plan));
        if (priced.IsWhole)
            return new(instance, priced);
        string message = $"the plan cannot be priced: {priced.BrokenRules[0]}";
        throw new InvalidInputException(path, message, DiagnosticCode.Conflict);
    }
}
