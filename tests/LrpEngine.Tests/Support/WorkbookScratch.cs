using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace LrpEngine.Tests.Support;

/// <summary>Workbooks of <see cref="Problems.Line"/>, with customers' id, x, y and demand in A to D.</summary>
public abstract class WorkbookScratch : Scratch
{
    protected string Book => PathOf("p.xlsx");

    /// <summary>One field of each row of a converted problem.</summary>
    private protected static string Column(Outcome outcome, string field, string table = "customers")
    {
        Assert.True(outcome.Exit == 0, outcome.Error);
        return string.Join(
            ' ',
            JsonNode.Parse(outcome.Output)![table]!
                .AsArray()
                .Select(row => $"{row![field] ?? row["extra"]?[field] ?? "-"}")
        );
    }

    private protected static Outcome Converted(string path) => Run("convert", path, "-");

    private protected Outcome Edited(Action<IXLWorksheet> edit)
    {
        Run("convert", Save("p.json", Problems.Line), Book);
        using (var book = new XLWorkbook(Book))
        {
            edit(book.Worksheet("customers"));
            book.Save();
        }
        return Converted(Book);
    }

    /// <summary>Edits the XML of each part of <see cref="Book"/> in which the pattern is found.</summary>
    protected void Replace(string pattern, string replacement)
    {
        using var zip = ZipFile.Open(Book, ZipArchiveMode.Update);
        int found = 0;
        foreach (var entry in zip.Entries)
        {
            using var stream = entry.Open();
            string xml = new StreamReader(stream).ReadToEnd();
            found += Regex.Count(xml, pattern);
            stream.SetLength(0);
            using var writer = new StreamWriter(stream);
            writer.Write(Regex.Replace(xml, pattern, replacement));
        }
        Assert.NotEqual(0, found);
    }
}
