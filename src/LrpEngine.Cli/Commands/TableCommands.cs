using System.CommandLine;
using LrpEngine.Formats;
using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Cli.Commands;

/// <summary>The verbs that write a problem's tables or their schema, and solve nothing.</summary>
internal static class TableCommands
{
    public const string Forms = "a name that ends in .xlsx, .json, or / for a folder of CSV files";

    public static Command Template(Terminal terminal)
    {
        var model = ModelArgument();
        var output = Options.Text("--out", "FILE", $"Where to write it: {Forms}. [default: standard output]");
        var command = new Command("template", "Writes a small problem to edit, with every setting and column.")
        {
            model,
            output,
        };
        command.SetAction(parsed =>
        {
            var tables = ProblemSource.Template(Find(parsed.GetRequiredValue(model)).Name);
            using var outputs = Outputs.ForProblem(terminal, parsed.GetValue(output) ?? "-");
            outputs.Write(tables, showsAll: true);
            if (outputs.Names.Length > 0)
            {
                terminal.Error.WriteLine(
                    $"Saved as {outputs.Names}. A blank cell takes its default. "
                        + $"Edit it, and run: lrp solve {outputs.Names}"
                );
            }
        });
        return command;
    }

    public static Command Convert(Terminal terminal)
    {
        var command = new Command("convert", "Writes a problem in another form, without loss.");
        var input = new ProblemInput(command);
        var output = new Argument<string>("OUT")
        {
            Description = $"Where to write it: {Forms}; or .vrp for VRPLIB, which holds less.",
        };
        command.Add(output);
        command.SetAction(parsed =>
        {
            using var outputs = Outputs.ForProblem(terminal, parsed.GetRequiredValue(output), input.PathOf(parsed));
            var tables = input.ReadTables(parsed, isForCopy: true);
            var instance = ProblemInput.Bind(tables, terminal);
            outputs.Write(tables);
            if (outputs.All[0].Form == Form.Vrplib)
                NoteVrplibLosses((LocationRoutingInstance)instance, terminal);
        });
        return command;
    }

    public static Command Schema(Terminal terminal)
    {
        var model = ModelArgument();
        model.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command("schema", "Prints the JSON Schema of problems, of all models or of one.") { model };
        command.SetAction(parsed =>
            terminal.Print(stream => JsonSchemaWriter.Write(stream, OneOrAll(parsed.GetValue(model))))
        );
        return command;
    }

    private static void NoteVrplibLosses(LocationRoutingInstance instance, Terminal terminal)
    {
        if (!new VrplibNumbering(instance).KeepsIds)
            terminal.Error.WriteLine("note: VRPLIB has no ids, so sites are numbered by their rows, depots first");
        if (instance.Extras.Any(extras => extras.Table.Name != "vehicles"))
            terminal.Error.WriteLine("note: VRPLIB has no place for your own data, which is left out");
    }

    private static Argument<string> ModelArgument() =>
        new("MODEL") { Description = $"One of {string.Join(", ", ModelCatalog.Names)}." };

    private static ModelDefinition[] OneOrAll(string? name) => name is null ? ModelCatalog.All : [Find(name)];

    private static ModelDefinition Find(string name) =>
        ModelCatalog.Find(name) ?? throw new InvalidInputException("MODEL", ModelCatalog.Unknown(name));
}
