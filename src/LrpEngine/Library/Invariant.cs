using System.Globalization;

namespace LrpEngine;

/// <summary>
/// The engine reads and writes numbers one way everywhere. The command has no other culture, but a host of the library
/// may.
/// </summary>
internal static class Invariant
{
    public static T Run<T>(Func<T> work) => In(CultureInfo.InvariantCulture, work);

    public static void Run(Action work) => In(CultureInfo.InvariantCulture, work);

    public static void In(CultureInfo culture, Action work)
    {
        bool WorkWithResult()
        {
            work();
            return true;
        }

        In(culture, WorkWithResult);
    }

    /// <summary>Threads that the work starts inherit the culture.</summary>
    private static T In<T>(CultureInfo culture, Func<T> work)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
