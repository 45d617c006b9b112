using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What a visit in one period costs, by the quantity that it brings.</summary>
/// <param name="overloadPrice">Of a unit that does not fit a vehicle.</param>
/// <param name="depotPrice">Of a unit beyond a depot's limits.</param>
[method: MethodImpl(Compile.Inline)]
internal readonly ref struct DeliveryCost(ref readonly VisitTerms terms, double overloadPrice, double depotPrice)
{
    private readonly ref readonly VisitTerms terms = ref terms;

    [MethodImpl(Compile.Inline)]
    public double Of(double quantity)
    {
        double nearest = terms.Nearest.CostOf(quantity, overloadPrice);
        double roomy = terms.Roomy.CostOf(quantity, overloadPrice);
        double routing = double.MinNative(double.MinNative(nearest, roomy), terms.Alone);
        return routing + (terms.PerUnit * quantity + depotPrice * double.MaxNative(quantity - terms.DepotRoom, 0));
    }

    [MethodImpl(Compile.Inline)]
    public Vector<double> Of(Vector<double> quantity)
    {
        var nearest = Vector.Create(terms.Nearest.Fixed) + overloadPrice * Beyond(terms.Nearest.Room, quantity);
        var roomy = Vector.Create(terms.Roomy.Fixed) + overloadPrice * Beyond(terms.Roomy.Room, quantity);
        var routing = Vector.MinNative(Vector.MinNative(nearest, roomy), Vector.Create(terms.Alone));
        return routing + (terms.PerUnit * quantity + depotPrice * Beyond(terms.DepotRoom, quantity));
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<double> Beyond(double room, Vector<double> quantity) =>
        Vector.MaxNative(quantity - Vector.Create(room), Vector<double>.Zero);
}
