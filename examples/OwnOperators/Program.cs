using LrpEngine;
using LrpEngine.Formats;
using LrpEngine.Operators;
using LrpEngine.Testing;
using OwnOperators;

var swapStar = AddedOperator.Move(new SwapStar());
var radialRuin = AddedOperator.Ruin(new RadialRuin(mostNeighbours: 15)) with { Share = 0.2 };
AddedOperator[] mine = [swapStar, radialRuin];

// A broken law throws, with a shrunk case. In a test project this line is the whole test.
foreach (var added in mine)
    Console.WriteLine($"{added.Name} keeps the laws of all six models over {OperatorLaws.Check(added):N0} moves.");

string[] files = ["bakery.json", "pharmacies.json", "pellets.json", "heating-oil.json", "drinks.json"];
foreach (string name in files)
{
    var problem = ProblemFile.Read(Path.Join(AppContext.BaseDirectory, name));
    var options = new SolveOptions { IterationLimit = 100_000 };
    var plain = problem.Solve(options);
    var extended = problem.Solve(options with { Operators = mine, RecordProfile = true });
    Console.WriteLine($"\n{problem.Model}: {plain.Plan?.Cost:N2} without them, {extended.Plan?.Cost:N2} with them.");
    WriteRow("operator", "evaluations", "ns each", "accepted");
    foreach (var entry in extended.Profile?.Operators ?? [])
    {
        double nanoseconds = entry.Time.TotalNanoseconds / entry.Evaluations;
        WriteRow(entry.Name, $"{entry.Evaluations:N0}", $"{nanoseconds:N0}", $"{entry.Accepted:N0}");
    }
}

static void WriteRow(string name, string evaluations, string each, string accepted) =>
    Console.WriteLine(name.PadRight(26) + evaluations.PadLeft(12) + each.PadLeft(9) + accepted.PadLeft(10));
