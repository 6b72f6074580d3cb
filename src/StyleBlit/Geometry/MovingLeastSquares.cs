namespace Likewise.StyleBlit;

/// <summary>The similarity deformation of Schaefer, McPhail and Warren (2006, section 2.2), with points as handles and α = 2.</summary>
internal static class MovingLeastSquares
{
    /// <summary>Deforms four points.</summary>
    /// <param name="from">The handles.</param>
    /// <param name="to">Where each handle goes.</param>
    /// <param name="softness">Within this distance handles share their pull, which keeps the weights finite and the map smooth.</param>
    /// <param name="x">The points' x, replaced by the result.</param>
    /// <param name="y">The points' y, replaced by the result.</param>
    [MethodImpl(Kernel.Hot)]
    public static void Deform(
        ReadOnlySpan<Vector2> from, ReadOnlySpan<Vector2> to, float softness, ref Vector128<float> x, ref Vector128<float> y)
    {
        // Handles are taken relative to the point (p), and goals relative to their handles (e), which keeps floats exact enough.
        Vector128<float> atX = x, atY = y, floor = Vector128.Create(softness * softness);
        Vector128<float> total = default, pX = default, pY = default;
        Vector128<float> eX = default, eY = default, spread = default, dot = default, cross = default;
        for (int i = 0; i < from.Length; i++)
        {
            Vector128<float> dx = Vector128.Create(from[i].X) - atX, dy = Vector128.Create(from[i].Y) - atY;
            Vector128<float> moveX = Vector128.Create(to[i].X - from[i].X), moveY = Vector128.Create(to[i].Y - from[i].Y);
            Vector128<float> squared = (dx * dx) + (dy * dy), nearness = floor / (squared + floor), weight = nearness * nearness;
            (dx, dy) = (dx * weight, dy * weight);
            total += weight;
            pX += dx;
            pY += dy;
            eX += weight * moveX;
            eY += weight * moveY;
            spread += weight * squared;
            dot += (dx * moveX) + (dy * moveY);
            cross += (dx * moveY) - (dy * moveX);
        }

        Vector128<float> share = Vector128.Create(1f) / total;
        (pX, pY, eX, eY) = (pX * share, pY * share, eX * share, eY * share);
        spread = (spread * share) - ((pX * pX) + (pY * pY));
        Vector128<float> stretch = ((dot * share) - ((pX * eX) + (pY * eY))) / spread;
        Vector128<float> turn = ((cross * share) - ((pX * eY) - (pY * eX))) / spread;
        x = atX + eX - ((stretch * pX) - (turn * pY));
        y = atY + eY - ((turn * pX) + (stretch * pY));
    }
}
