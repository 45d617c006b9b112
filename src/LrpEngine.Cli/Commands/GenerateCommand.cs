using System.CommandLine;
using System.Diagnostics;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Generating;
using LrpEngine.Models;

namespace LrpEngine.Cli.Commands;

/// <summary>Has a subcommand for each model, with the options that the model describes.</summary>
internal sealed class GenerateCommand : Command
{
    private const long DefaultSeed = 1;

    private readonly Option<string> seed = SearchOptions.Seed();
    private readonly Option<string> output = Commands.Options.Text(
        "--out",
        "FILE",
        $"Where to write the problem: {TableCommands.Forms}. [default: standard output]"
    );

    public GenerateCommand(Terminal terminal)
        : base("generate", "Writes a random problem of any size.")
    {
        foreach (var model in ModelCatalog.All)
            Add(CommandFor(model, terminal));
    }

    private static Option<string> FlagFor(GeneratorOption option)
    {
        var flag = option switch
        {
            CountOption count => Commands.Options.Whole(count.Name, "N", count.Help, count.Least, count.Most),
            NumberOption number => Commands.Options.Number(number.Name, number.Help),
            ChoiceOption choice => Commands.Options.Choice(choice.Name, choice.Help, choice.Choices),
            _ => throw new UnreachableException($"The command has no flag for a {option.GetType().Name}."),
        };
        if (option.Alias is { } alias)
            flag.Aliases.Add(alias);
        return flag;
    }

    private Command CommandFor(ModelDefinition model, Terminal terminal)
    {
        var command = new Command(model.Name, model.GeneratorHelp);
        foreach (var option in model.GeneratorOptions)
            command.Add(FlagFor(option));
        command.Add(seed);
        command.Add(output);
        command.SetAction(parsed =>
        {
            using var outputs = Outputs.ForProblem(terminal, parsed.GetValue(output) ?? "-");
            var arguments = new GeneratorArguments(parsed.GetWhole(seed) ?? DefaultSeed, option =>
                parsed.GetValue<string>(option.Name)
            );
            outputs.Write(model.Generate(arguments));
            return ExitCode.Done;
        });
        return command;
    }
}
