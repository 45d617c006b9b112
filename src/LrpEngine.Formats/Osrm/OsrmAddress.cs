using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;

namespace LrpEngine.Formats.Osrm;

/// <summary>Where a server is. Its user, path and query may all hold secrets, so it shows only its host.</summary>
internal sealed partial class OsrmAddress
{
    /// <summary>What a message says in place of a text that is no address, which may still hold a password.</summary>
    public const string Expected = "must be an address such as http://localhost:5000";

    private readonly Uri uri;
    private readonly string folder;
    private readonly string profile;

    private OsrmAddress(Uri uri)
    {
        this.uri = uri;
        var service = ServicePath().Match(uri.AbsolutePath);
        folder = (service.Success ? uri.AbsolutePath[..service.Index] : uri.AbsolutePath).TrimEnd('/');
        profile = service.Success ? service.Groups["profile"].Value : "driving";
    }

    public bool IsLoopback => uri.IsLoopback;

    public AuthenticationHeaderValue? Authorization
    {
        get
        {
            if (uri.UserInfo.Length == 0)
                return null;
            string pair = uri.UserInfo.Contains(':') ? uri.UserInfo : $"{uri.UserInfo}:";
            return new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(pair))));
        }
    }

    /// <summary>Null if it is no web address.</summary>
    public static OsrmAddress? Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
            return null;

        // A password with a bare / ? or # ends the host early, and the user's name would be taken for it.
        bool isPasswordCut = uri.UserInfo.Length == 0 && text.Contains('@');
        return isPasswordCut ? null : new(uri);
    }

    public Uri Of(string service, IEnumerable<Position> positions, string options)
    {
        string ownOptions = uri.Query.Length > 1 ? $"&{uri.Query[1..]}" : "";
        return new($"{this}{folder}/{service}/v1/{profile}/{string.Join(';', positions)}?{options}{ownOptions}");
    }

    public override string ToString() => uri.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    [GeneratedRegex("/(table|route)/v1/(?<profile>[^/]+)/?$", RegexOptions.ExplicitCapture)]
    private static partial Regex ServicePath();
}
