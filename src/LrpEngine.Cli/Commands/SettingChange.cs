namespace LrpEngine.Cli.Commands;

/// <summary>One <c>--set NAME=VALUE</c>.</summary>
internal sealed record SettingChange(string Name, string Value)
{
    /// <summary>The name's last part, such as <c>capacity</c> of <c>depots.A.capacity</c>.</summary>
    public string Field => Name.Split('.')[^1];

    /// <summary>Whether it takes a value away.</summary>
    public bool Clears => Value.Length == 0;

    /// <exception cref="InvalidInputException">It has no equals sign.</exception>
    public static SettingChange Parse(string text)
    {
        if (text.Split('=', 2) is not [var name, var value])
            throw new InvalidInputException(
                $"--set {text}",
                "should be a name and a value, as in vehicle.capacity=150"
            );
        return new(name.Trim(), value.Trim());
    }
}
