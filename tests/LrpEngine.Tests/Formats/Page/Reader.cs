using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>A text that the map has drawn, and where in the window.</summary>
internal sealed record DrawnText(string Text, decimal X, decimal Y);

/// <summary>A page in a browser. At the end, it must not have failed or asked for anything.</summary>
internal sealed class Reader(IPage page) : IAsyncDisposable
{
    public static readonly ViewPortOptions Desk = new() { Width = 1300, Height = 1000 };
    public static readonly ViewPortOptions Phone = new()
    {
        Width = 390,
        Height = 844,
        IsMobile = true,
        HasTouch = true,
    };

    // Notes what is written on the map since its last picture was begun.
    private const string Spy = """
        () => {
          const pens = CanvasRenderingContext2D.prototype, { fillText, scale } = pens;
          pens.scale = function (...values) { this.texts = []; scale.apply(this, values); };
          pens.fillText = function (text, x, y) {
            window.drawn = this.texts;
            this.texts.push({ text, x, y });
            fillText.call(this, text, x, y);
          };
        }
        """;

    private readonly ConcurrentQueue<string> faults = [];

    public IPage Page => page;

    /// <summary>The one server that the page may ask for something.</summary>
    public string? AllowedServer { get; set; }

    public static async Task<Reader> At(Browser browser, ViewPortOptions screen)
    {
        var page = await browser.NewPage();
        var reader = new Reader(page);
        page.PageError += (_, error) => reader.faults.Enqueue(error.Message);
        page.Request += (_, sent) => reader.Note(sent.Request.Url);
        await page.SetViewportAsync(screen);
        await page.SetOfflineModeAsync(true);
        await page.EvaluateFunctionOnNewDocumentAsync(Spy);
        return reader;
    }

    public async Task Open(string path)
    {
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await Settle();
    }

    /// <summary>Waits until the maps are drawn.</summary>
    public async Task Settle()
    {
        await page.EvaluateExpressionAsync(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        );
        await page.WaitForExpressionAsync("!document.querySelector('canvas:not([data-state=drawn])')");
    }

    public Task<T> Ask<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    /// <summary>The text of each element that can be seen.</summary>
    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].filter(each => each.checkVisibility())"
                + ".map(each => (each.innerText ?? each.textContent).replace(/\\s+/g, ' ').trim())",
            selector
        );

    public async Task<string> Text(string selector) => string.Join(" | ", await Texts(selector));

    /// <summary>The middle of the map, and its scale.</summary>
    public async Task<double[]> View() =>
        [.. (await Ask<string>("document.querySelector('canvas').dataset.view")).Split(' ').Select(double.Parse)];

    public async Task<DrawnText[]> Drawn()
    {
        await Settle();
        return await Ask<DrawnText[]>(
            "{ const { left, top } = document.querySelector('canvas').getBoundingClientRect();"
                + "drawn.map(({ text, x, y }) => ({ text, x: left + x, y: top + y })) }"
        );
    }

    public async Task<string[]> DrawnTexts() => [.. (await Drawn()).Select(each => each.Text)];

    /// <summary>Where a site is whose name stands to its right.</summary>
    public async Task<DrawnText> PlaceOf(string name)
    {
        var label = Assert.Single(await Drawn(), each => each.Text == name);
        return label with { X = label.X - 7 };
    }

    public async Task Press(params string[] keys)
    {
        foreach (string key in keys)
            await page.Keyboard.PressAsync(key);
        await Settle();
    }

    public async Task Click(string text)
    {
        await page.ClickAsync($"xpath///button[.=\"{text}\"][not(ancestor::*[@hidden])]");
        await Settle();
    }

    public async Task Find(string text)
    {
        await page.FocusAsync(".search input");
        await page.Keyboard.SendCharacterAsync(text);
        await Press("Enter");
    }

    /// <summary>Prints the page, and reads the text of each sheet of paper back.</summary>
    public async Task<string[]> Print(string path)
    {
        await page.PdfAsync(path, new() { Format = PaperFormat.A4 });
        var start = new ProcessStartInfo("pdftotext", ["-layout", "-enc", "UTF-8", path, "-"])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        return (await process.StandardOutput.ReadToEndAsync()).Split('\f')[..^1];
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        Assert.Empty(faults);
    }

    private void Note(string address)
    {
        bool isAllowed = AllowedServer is not null && address.StartsWith(AllowedServer, StringComparison.Ordinal);
        if (
            !isAllowed
            && !address.StartsWith("data:", StringComparison.Ordinal)
            && !address.EndsWith(".html", StringComparison.Ordinal)
        )
            faults.Enqueue(address);
    }
}
