namespace LrpEngine.Search;

/// <summary>
/// Shares equally long rounds between annealing and tabu chains, by what each kind has lately gained.
/// </summary>
internal sealed class KindShares
{
    // Each kind keeps this part of the rounds, so that it can show when it has become the better.
    private const double LeastShare = 0.04;

    // What a round still counts for after the next.
    private const double Memory = 0.98;

    private Tally annealing;
    private Tally tabu;

    // The part of a round that tabu chains have yet to get.
    private double owed;

    /// <summary>Squares favour the better kind, and still leave a near rival its turn.</summary>
    public double TabuShare
    {
        get
        {
            double both = tabu.Rate * tabu.Rate + annealing.Rate * annealing.Rate;
            return both > 0 ? Math.Clamp(tabu.Rate * tabu.Rate / both, LeastShare, 1 - LeastShare) : LeastShare;
        }
    }

    /// <summary>Whether the next round is of tabu chains.</summary>
    public bool NextIsTabu()
    {
        owed += TabuShare;
        if (owed < 1)
            return false;
        owed--;
        return true;
    }

    public void Record(bool isTabu, double gain)
    {
        annealing = annealing.Faded();
        tabu = tabu.Faded();
        ref var tally = ref isTabu ? ref tabu : ref annealing;
        tally = new(tally.Gain + gain, tally.Rounds + 1);
    }

    private readonly record struct Tally(double Gain, double Rounds)
    {
        /// <summary>One round more than were run, so that a single lucky one counts for half.</summary>
        public double Rate => Gain / (Rounds + 1);

        public Tally Faded() => new(Memory * Gain, Memory * Rounds);
    }
}
