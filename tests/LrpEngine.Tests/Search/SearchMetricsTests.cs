using System.Diagnostics.Metrics;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search;

public sealed class SearchMetricsTests
{
    [Fact]
    public void A_listener_sees_the_steps_and_the_best_cost()
    {
        // Other tests solve at the same time, on other threads.
        int thread = Environment.CurrentManagedThreadId;
        Dictionary<string, double> seen = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == SearchMetrics.MeterName)
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => Note(instrument, value, adds: true));
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => Note(instrument, value, adds: false));
        listener.Start();
        Problems.Parse(Problems.Line).Solve(3000);
        Assert.Equal((1, 3000, 190), (seen["lrp.solves"], seen["lrp.steps"], seen["lrp.best_cost"]));

        void Note(Instrument instrument, double value, bool adds)
        {
            if (Environment.CurrentManagedThreadId == thread)
                seen[instrument.Name] = value + (adds ? seen.GetValueOrDefault(instrument.Name) : 0);
        }
    }
}
