using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;

namespace LrpEngine.Routing;

/// <summary>Hides the type of a user's struct. Binding it to a metric and a cost lets the JIT specialise it, as it does the built-in ones.</summary>
internal abstract class AddedStep
{
    public abstract BoundStep<TMetric, TCost> Bind<TMetric, TCost>(string name) where TMetric : struct, IMetric where TCost : struct, IRouteCost;
}

/// <summary>One thread's copy of an added operator or ruin rule. It costs one virtual call each time.</summary>
internal abstract class BoundStep<TMetric, TCost> where TMetric : struct, IMetric where TCost : struct, IRouteCost
{
    public abstract bool IsRuin { get; }

    /// <summary>Forgets what the struct has stored, so that a work unit does not depend on those before it.</summary>
    public abstract void Reset();

    public virtual void Propose(Stop a, Stop b, ref MoveSelector<TMetric, TCost> moves)
    {
    }

    public virtual void Choose(Stop seed, ref ChosenRemoval<TMetric, TCost> ruin)
    {
    }
}

internal sealed class AddedMove<TOperator>(TOperator move) : AddedStep where TOperator : struct, IOperator
{
    public override BoundStep<TMetric, TCost> Bind<TMetric, TCost>(string name) => new Bound<TMetric, TCost>(move, name);

    private sealed class Bound<TMetric, TCost>(TOperator original, string name) : BoundStep<TMetric, TCost>
        where TMetric : struct, IMetric where TCost : struct, IRouteCost
    {
        private TOperator move;

        public override bool IsRuin => false;

        public override void Reset() => move = original;

        [MethodImpl(Compile.Hot)]
        public override void Propose(Stop a, Stop b, ref MoveSelector<TMetric, TCost> moves)
        {
            try
            {
                moves.IsAudited = true;
                move.Propose(a, b, ref moves);
                moves.IsAudited = false;
            }
            catch (Exception failure)
            {
                throw new OperatorException(name, failure);
            }
        }
    }
}

internal sealed class AddedRuin<TRule>(TRule rule) : AddedStep where TRule : struct, IRuinRule
{
    public override BoundStep<TMetric, TCost> Bind<TMetric, TCost>(string name) => new Bound<TMetric, TCost>(rule, name);

    private sealed class Bound<TMetric, TCost>(TRule original, string name) : BoundStep<TMetric, TCost>
        where TMetric : struct, IMetric where TCost : struct, IRouteCost
    {
        private TRule rule;

        public override bool IsRuin => true;

        public override void Reset() => rule = original;

        [MethodImpl(Compile.Hot)]
        public override void Choose(Stop seed, ref ChosenRemoval<TMetric, TCost> ruin)
        {
            try
            {
                rule.Choose(seed, ref ruin);
            }
            catch (Exception failure)
            {
                throw new OperatorException(name, failure);
            }
        }
    }
}
