using System.Globalization;
using LrpEngine.Studies;

Dictionary<string, Action<StudyFolder>> studies = new()
{
    ["liu-lin"] = folder => new LiuLinStudy().Run(folder),
    ["sajjadi"] = SajjadiStudy.Run,
    ["guerrero"] = new GuerreroStudy("", GuerreroStudy.Seeds).Run,
    ["guerrero-printed"] = new GuerreroStudy("-printed", perSize: 1).Run,
    ["setak"] = SetakStudy.Run,
    ["dondo-optima"] = DondoStudy.Run,
    ["just-in-time"] = JustInTimeStudy.Run,
};
switch (args)
{
    case ["draw-days", var problem, var days, var output]:
        RealDaysStudy.Draw(problem, int.Parse(days, CultureInfo.InvariantCulture), output);
        return 0;
    case ["many-cores", _, ..]:
        ManyCoresStudy.Run(args[1..], new(Path.Join("perf-results", "many-cores")));
        return 0;
    case ["real-days", var problem, var seconds]:
        var folder = new StudyFolder(Path.Join("perf-results", "real-days"));
        new RealDaysStudy(problem, double.Parse(seconds, CultureInfo.InvariantCulture)).Run(folder);
        return 0;
}
if (args is not [var name] || !studies.TryGetValue(name, out var study))
{
    Console.Error.WriteLine($"Name a study: {string.Join(", ", studies.Keys)}. The results go to perf-results/NAME.");
    Console.Error.WriteLine("With a problem file: draw-days PROBLEM DAYS OUT.json, or real-days PROBLEM SECONDS.");
    Console.Error.WriteLine("With problem files: many-cores PROBLEM,THREADS,SECONDS...");
    return 2;
}
study(new(Path.Join("perf-results", name)));
return 0;
