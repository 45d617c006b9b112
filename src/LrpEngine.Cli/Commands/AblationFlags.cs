using System.CommandLine;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

/// <summary>The options with which <c>profile</c> goes on to leave each operator out.</summary>
internal sealed class AblationFlags
{
    private readonly Option<bool> ablate = new("--ablate")
    {
        Description = "Then solve for several seeds without each operator in turn. --time is for each of the runs.",
    };
    private readonly Option<string> seeds = SeedList.Option(
        alias: null,
        "With --ablate, two or more seeds, or ranges of them. [default: 1..8]"
    );
    private readonly Option<string[]> leaveOut = new("--leave-out")
    {
        Description = "With --ablate, an operator to leave out. It may be repeated. [default: each that is used]",
        HelpName = "NAME",
    };

    public AblationFlags(Command command)
    {
        command.AddAll(ablate, seeds, leaveOut);
        command.Validators.Add(result =>
        {
            bool ablates = result.GetResult(ablate) is { Implicit: false };
            if (!ablates && (result.GetResult(seeds) ?? result.GetResult(leaveOut)) is { } stray)
                result.AddError($"{stray.Option.Name} needs --ablate");
        });
    }

    /// <summary>Null without <c>--ablate</c>.</summary>
    /// <exception cref="InvalidInputException">There is only one seed.</exception>
    public AblationOptions? Read(ParseResult parsed)
    {
        if (!parsed.GetValue(ablate))
            return null;
        var all = parsed.GetValue(seeds) is { } list ? SeedList.Parse(list) : AblationRun.UsualSeeds;
        if (all.Count < 2)
            throw new InvalidInputException(seeds.Name, "a confidence interval needs two seeds or more, as in 1..8");
        return new() { Seeds = all, Operators = parsed.GetValue(leaveOut) ?? [] };
    }
}
