using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace LrpEngine.Benchmarks;

/// <summary>
/// Adds columns for the processor time of <see cref="WholeRuns"/>. Unlike the clock's, it holds on a machine that has
/// other work.
/// </summary>
internal sealed class ProcessorTime : ManualConfig
{
    private static readonly Dictionary<(string Model, string Method), List<TimeSpan>> Calls = [];

    public ProcessorTime()
    {
        AddColumn(new Column("CPU ms", "F0", Milliseconds));
        AddColumn(
            new Column("CPU ratio", "F2", (model, method) =>
                Milliseconds(model, method) / Milliseconds(model, nameof(WholeRuns.Vectors))
            )
        );
    }

    public static int Measure(string model, string method, Func<int> call)
    {
        var before = Environment.CpuUsage.TotalTime;
        int result = call();
        Calls.TryAdd((model, method), []);
        Calls[(model, method)].Add(Environment.CpuUsage.TotalTime - before);
        return result;
    }

    /// <summary>The mean of the last call with each seed.</summary>
    private static double Milliseconds(string model, string method) =>
        Calls.TryGetValue((model, method), out var calls)
            ? calls.TakeLast(WholeRuns.Seeds).Average(time => time.TotalMilliseconds)
            : double.NaN;

    private sealed class Column(string name, string format, Func<string, string, double> valueOf) : IColumn
    {
        public string Id => name;

        public string ColumnName => name;

        public string Legend => "From the processor time of the last call with each seed";

        public bool AlwaysShow => true;

        public bool IsNumeric => true;

        public ColumnCategory Category => ColumnCategory.Custom;

        public int PriorityInCategory => 0;

        public UnitType UnitType => UnitType.Dimensionless;

        public bool IsAvailable(Summary summary) => true;

        public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) =>
            GetValue(summary, benchmarkCase);

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
        {
            string model = (string)benchmarkCase.Parameters[nameof(WholeRuns.Model)];
            return valueOf(model, benchmarkCase.Descriptor.WorkloadMethod.Name)
                .ToString(format, CultureInfo.InvariantCulture);
        }
    }
}
