using System.CommandLine;
using LrpEngine.Formats;

namespace LrpEngine.Cli.Commands;

/// <summary>The option <c>--encoding</c>, which holds for every file that a verb reads.</summary>
internal sealed class EncodingOption
{
    private readonly Option<string> name = Options.Checked(
        "--encoding",
        "NAME",
        "The encoding of text files that are not Unicode. [default: windows-1252]",
        "the name of an encoding, such as windows-1250, iso-8859-2, macintosh or shift_jis",
        text => TextDecoder.Find(text) is not null
    );

    public EncodingOption(Command command) => command.Add(name);

    /// <summary>Its notes are printed at once, since a wrong encoding may cause the errors after it.</summary>
    public TextDecoder Decoder(ParseResult parsed)
    {
        var encoding = parsed.GetValue(name) is { } given ? TextDecoder.Find(given) : null;
        return new(encoding, note => parsed.InvocationConfiguration.Error.WriteLine(Terminal.LineOf(note)));
    }
}
