using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Glyphs;

/// <summary>What a picture would show without its glyph: a plain colour, a gradient, a vignette, or a sheet under uneven light.</summary>
internal static class Ground
{
    /// <summary>The RGBA picture where its ground shows, which must be somewhere, and a membrane stretched over the rest.</summary>
    public static Image Behind(Image picture, Image hidden, Compute compute)
    {
        // The membrane is the picture plus whatever cancels its gradients.
        var solver = new PoissonSolver(hidden);
        solver.Solve((x, y) => PoissonSolver.Pull(picture, x, y, (_, _) => 1), compute);
        Image ground = picture.Clone();
        for (int y = 0; y < ground.Height; y++)
        {
            Span<uint> row = ground.Words(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = Pack(Unpack(row[x]) + solver[x, y]);
            }
        }

        return ground;
    }
}
