using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves;

/// <summary>One thread's copy of an added operator or ruin rule. It costs one virtual call each time.</summary>
internal abstract class BoundStep<TMoves, TRuin>
    where TMoves : struct, IMoves
    where TRuin : struct, IRuin
{
    public abstract bool IsRuin { get; }

    public static BoundStep<TMoves, TRuin> Of(AddedOperator added) => added.Step.Accept(new Binder(added.Name));

    /// <summary>Forgets what the struct has stored, so that a work unit does not depend on those before it.</summary>
    public abstract void Reset();

    public virtual void Propose(Stop a, Stop b, ref TMoves moves) { }

    public virtual void Choose(Stop seed, ref TRuin ruin) { }

    private sealed class Binder(string name) : IAddedStepUser<BoundStep<TMoves, TRuin>>
    {
        public BoundStep<TMoves, TRuin> UseMove<TOperator>(TOperator move)
            where TOperator : struct, IOperator => new BoundMove<TOperator>(move, name);

        public BoundStep<TMoves, TRuin> UseRuin<TRule>(TRule rule)
            where TRule : struct, IRuinRule => new BoundRuin<TRule>(rule, name);
    }

    private sealed class BoundMove<TOperator>(TOperator original, string name) : BoundStep<TMoves, TRuin>
        where TOperator : struct, IOperator
    {
        private TOperator move;

        public override bool IsRuin => false;

        public override void Reset() => move = original;

        [MethodImpl(Compile.Hot)]
        public override void Propose(Stop a, Stop b, ref TMoves moves)
        {
            try
            {
                move.Propose(a, b, ref moves);
            }
            catch (Exception failure)
            {
                throw new OperatorException(name, failure);
            }
        }
    }

    private sealed class BoundRuin<TRule>(TRule original, string name) : BoundStep<TMoves, TRuin>
        where TRule : struct, IRuinRule
    {
        private TRule rule;

        public override bool IsRuin => true;

        public override void Reset() => rule = original;

        [MethodImpl(Compile.Hot)]
        public override void Choose(Stop seed, ref TRuin ruin)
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
