using LrpEngine.Tests.Support;
using PuppeteerSharp;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>A test that needs the browser.</summary>
public sealed class BrowserFactAttribute() : NeedsProgramAttribute(Browser.Names);

/// <summary>One Chromium for all tests of pages, started by the first. It can look up no host.</summary>
public sealed class Browser : IAsyncLifetime
{
    public static readonly string[] Names = ["chromium", "google-chrome"];

    private readonly Lazy<Task<IBrowser>> started = new(() =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = NeedsProgramAttribute.Find(Names),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--no-proxy-server",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
                ],
            }
        )
    );

    public async Task<IPage> NewPage() => await (await started.Value).NewPageAsync();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (started.IsValueCreated)
            await (await started.Value).DisposeAsync();
    }
}

[CollectionDefinition(nameof(Browser))]
public sealed class SharedBrowser : ICollectionFixture<Browser>;
