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
    Console.WriteLine($"{added.Name} keeps the laws over {OperatorLaws.Check(added):N0} moves.");

string[] files = ["bakery.json", "pharmacies.json"];
foreach (string name in files)
{
    var problem = ProblemFile.Read(Path.Join(AppContext.BaseDirectory, name));
    var options = new SolveOptions { IterationLimit = 500_000 };
    var plain = problem.Solve(options);
    var extended = problem.Solve(options with { Operators = mine, RecordProfile = true });
    Console.WriteLine($"\n{problem.Model}: {plain.Plan?.Cost:N2} without them, {extended.Plan?.Cost:N2} with them.");
    Console.WriteLine($"{"operator", -18}{"evaluations", 12}{"ns each", 9}{"accepted", 10}");
    foreach (var entry in extended.Profile?.Operators ?? [])
    {
        double nanoseconds = entry.Time.TotalNanoseconds / entry.Evaluations;
        Console.WriteLine($"{entry.Name, -18}{entry.Evaluations, 12:N0}{nanoseconds, 9:N0}{entry.Accepted, 10:N0}");
    }
}
