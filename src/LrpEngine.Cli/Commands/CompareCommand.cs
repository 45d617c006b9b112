using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private const int MostMoves = 20;

    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Argument<string> first = Commands.Options.PlanFile("BEFORE");
    private readonly Argument<string> second = Commands.Options.PlanFile("AFTER");

    public CompareCommand(Terminal terminal)
        : base("compare", "Shows what changes from one plan to another, and what it saves.")
    {
        this.terminal = terminal;
        input = new(this);
        Add(first);
        Add(second);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        // A redesign frees the customers that the file ties to today's depots, and that is the point of comparing.
        var tables = input.ReadTables(parsed, input.Settings(parsed));
        new WhatIf(tables).Free(_ => true);
        var problem = ProblemInput.Bind(tables, terminal);
        var decoder = input.Decoder(parsed);
        CheckedPlan Read(Argument<string> path) =>
            problem.Check(PlanSource.Read(parsed.GetRequiredValue(path), problem, decoder) with { Cost = null });
        var before = Read(first);
        var after = Read(second);
        var page = new Page(terminal.Output, terminal.OutputIsTerminal);
        var change = new Comparison(before, after);
        double total = before.Cost.Total;
        string[] Row(string name, double was, double now, Func<double, string> show) =>
            [name, show(was), show(now), now > was ? $"+{show(now - was)}" : show(now - was)];
        page.Table(
            ["Cost", "Before", "After", "Change"],
            [
                .. change.Costs.Select(part =>
                    Row(Figure.Title(part.Name), part.Before, part.After, cost => Figure.Money(cost, total))
                ),
            ]
        );
        page.Table(
            ["Network", "Before", "After", "Change"],
            [
                Row("Open sites", before.Sites.Count, after.Sites.Count, Figure.Quantity),
                Row("Routes", before.Routes.Count, after.Routes.Count, Figure.Quantity),
                Row(
                    "Length",
                    before.Routes.Sum(route => route.Length),
                    after.Routes.Sum(route => route.Length),
                    length => $"{length:N1}"
                ),
            ]
        );
        PrintChanges(page, change, after);
        int exit = Math.Max(
            PlanSummary.PrintVerdict(page, before, "The first plan"),
            PlanSummary.PrintVerdict(page, after, "The second plan")
        );
        if (exit != ExitCode.Done)
            page.Line(
                "Both are priced on the same data and options. The figure below counts only if those rules may be broken."
            );
        page.Line(
            change.Saving == 0
                ? "The two plans cost the same."
                : $"The second plan {(change.Saving > 0 ? "saves" : "costs a further")} "
                    + $"{Figure.Money(Math.Abs(change.Saving), total)}{(total > 0 ? $", or {Figure.Share(Math.Abs(change.Saving), total)}" : "")}."
        );
        return exit;
    }

    private static void PrintChanges(Page page, Comparison change, CheckedPlan after)
    {
        var moves = change.Moves();
        static string Name(string depots) => depots.Length > 0 ? Quote.Printable(depots) : "no route";
        if (moves.Count > 0)
            page.Table(
                ["Moved", "Customers"],
                [
                    .. moves
                        .Take(MostMoves)
                        .Select(move => (string[])[$"{Name(move.From)} to {Name(move.To)}", $"{move.Count:N0}"]),
                ]
            );
        page.Line($"Opens: {Figure.List(change.Opened)}. Closes: {Figure.List(change.Closed)}.");
        page.Line(
            $"Customers who change depot: {moves.Sum(move => move.Count):N0}. Routes that stay as they are: "
                + $"{change.KeptRoutes:N0} of {after.Routes.Count:N0}."
        );
    }
}
