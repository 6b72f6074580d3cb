using System.Runtime.CompilerServices;

namespace Likewise.Engine.Artistic;

/// <summary>A place in the painting and how badly it fits.</summary>
internal readonly record struct Spot(int X, int Y, float Cost = float.MaxValue);

/// <summary>How badly a place fits. Each may return any value of at least the bound once it cannot be below that.</summary>
internal interface IFitness
{
    /// <summary>A quick stand-in for <see cref="Cost"/>, which particles steer by.</summary>
    float Estimate(int x, int y, float bound);

    float Cost(int x, int y, float bound);
}

/// <summary>Particle swarm search (Chang et al., section 3.3) over the places 0 ≤ x &lt; width, 0 ≤ y &lt; height.</summary>
/// <param name="Particles">The size of the swarm.</param>
/// <param name="Generations">The most iterations.</param>
/// <param name="Finalists">How many of the particles' best places are then costed in full.</param>
/// <param name="Width">The number of places across.</param>
/// <param name="Height">The number of places down.</param>
internal readonly record struct Swarm(int Particles, int Generations, int Finalists, int Width, int Height)
{
    private const float Learning = 2;
    private const float Converged = 0.0045f;
    private const int Patience = 2;
    private const int SettlingMoves = 8;

    // A place this much dearer than the swarm's best is only roughly costed.
    private const float Hopeless = 1.1f;

    // The paper's update keeps all of the old velocity, and with both learning factors at 2 its particles fly apart.
    private const float Damping = 0.5f;

    /// <summary>The best place found. The first particles start at <paramref name="hints"/>, and the rest at random.</summary>
    public Spot Search(IFitness fitness, ReadOnlySpan<Spot> hints, ulong random)
    {
        Span<Particle> swarm = stackalloc Particle[Particles];
        for (int i = 0; i < swarm.Length; i++)
        {
            ulong bits = PositionHash.Of(random, i);
            Spot start = i < hints.Length && Holds(hints[i].X, hints[i].Y) ? hints[i]
                : new(Whole(Share(bits, 0) * (Width - 1)), Whole(Share(bits, 1) * (Height - 1)));
            swarm[i] =
                new(start.X, start.Y, (Share(bits, 2) - 0.5f) * Width / 2, (Share(bits, 3) - 0.5f) * Height / 2, new(start.X, start.Y));
        }

        Fly(swarm, fitness, random);
        var best = new Spot(0, 0);
        for (int finalist = 0; finalist < Finalists; finalist++)
        {
            Spot leader = TakeLeader(swarm);
            best = Better(fitness, leader.X, leader.Y, best);
        }

        best = Settle(fitness, best);
        foreach (Spot hint in hints)
        {
            best = Better(fitness, hint.X, hint.Y, best);
        }

        return best;
    }

    /// <summary>The place, if it exists and costs less than the best so far, and otherwise that one.</summary>
    public Spot Better(IFitness fitness, int x, int y, Spot best) =>
        Holds(x, y) && fitness.Cost(x, y, best.Cost) is var cost && cost < best.Cost ? new(x, y, cost) : best;

    private bool Holds(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height;

    private void Fly(Span<Particle> swarm, IFitness fitness, ulong random)
    {
        var best = new Spot(0, 0);
        for (int generation = 1, stalled = 0; ; generation++)
        {
            float before = best.Cost;
            foreach (ref Particle particle in swarm)
            {
                var (x, y) = (Whole(particle.X), Whole(particle.Y));
                float cost = fitness.Estimate(x, y, FastMath.Min(particle.Best.Cost, Hopeless * best.Cost));
                if (cost < particle.Best.Cost)
                {
                    particle.Best = new(x, y, cost);
                    if (cost < best.Cost)
                    {
                        best = particle.Best;
                    }
                }
            }

            stalled = before - best.Cost <= Converged * before ? stalled + 1 : 0;
            if (stalled == Patience || generation == Generations)
            {
                return;
            }

            for (int i = 0; i < swarm.Length; i++)
            {
                ref Particle particle = ref swarm[i];
                ulong bits = PositionHash.Of(random, i, generation);
                Move(ref particle.X, ref particle.SpeedX, particle.Best.X, best.X, bits, Width);
                Move(ref particle.Y, ref particle.SpeedY, particle.Best.Y, best.Y, bits >> 32, Height);
            }
        }
    }

    private static Spot TakeLeader(Span<Particle> swarm)
    {
        ref Particle leader = ref swarm[0];
        foreach (ref Particle particle in swarm)
        {
            if (particle.Best.Cost < leader.Best.Cost)
            {
                leader = ref particle;
            }
        }

        Spot place = leader.Best;
        leader.Best = place with { Cost = float.MaxValue };
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(float position) => FastMath.Truncate(position + 0.5f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Share(ulong bits, int quarter) => (int)((bits >> (16 * quarter)) & 0xFFFF) * (1f / 65536);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(ref float position, ref float speed, int ownBest, int swarmBest, ulong bits, int limit)
    {
        speed = Damping * (speed + (Learning * ((Share(bits, 0) * (ownBest - position)) + (Share(bits, 1) * (swarmBest - position)))));
        position += speed;

        // It bounces off an edge. That happens too often, and too irregularly, for a branch.
        float inside = FastMath.Clamp(position, 0, limit - 1);
        (position, speed) = (inside, speed * (1 - (2 * Unsafe.BitCast<bool, byte>(inside != position))));
    }

    // A swarm finds the right valley but seldom its floor, and strokes only join up to the pixel.
    private Spot Settle(IFitness fitness, Spot best)
    {
        for (int step = 2, moves = 0; step > 0 && moves < SettlingMoves; moves++)
        {
            var (x, y, before) = best;
            best = Better(fitness, x + step, y, Better(fitness, x - step, y, best));
            best = Better(fitness, x, y + step, Better(fitness, x, y - step, best));
            if (best.Cost >= before)
            {
                step /= 2;
            }
        }

        return best;
    }

    private struct Particle(float x, float y, float speedX, float speedY, Spot best)
    {
        public float X = x, Y = y, SpeedX = speedX, SpeedY = speedY;
        public Spot Best = best;
    }
}
