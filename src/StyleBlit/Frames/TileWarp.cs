namespace Likewise.StyleBlit;

/// <summary>Says where four points of a frame lie in a picture, and how fully the picture covers them.</summary>
internal interface IWarp
{
    /// <summary>Maps stored coordinates. A cover of 0 or less is none, and 1 or more is all; it must vary smoothly past both.</summary>
    void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover);
}

/// <summary>Draws a warped picture into a frame. The warp is evaluated at the corners of tiles and interpolated between them.</summary>
internal static unsafe class TileWarp
{
    private const int TilesPerRun = 63;

    /// <summary>Draws the part of the frame inside <paramref name="bounds"/>.</summary>
    /// <param name="frame">The frame to draw on.</param>
    /// <param name="bounds">Stored coordinates, which may reach outside the frame.</param>
    /// <param name="side">The side of a tile: 8 or 16.</param>
    /// <param name="picture">What to draw, at least 2x2. Its edge is repeated.</param>
    /// <param name="warp">Where it goes.</param>
    /// <param name="over">Whether the picture's alpha lets the frame show through, instead of replacing the frame's alpha.</param>
    [MethodImpl(Kernel.Hot)]
    public static void Draw<TWarp>(in Frame frame, Box bounds, int side, Picture picture, TWarp warp, bool over)
        where TWarp : struct, IWarp
    {
        bounds =
            new Box(bounds.Left & -side, bounds.Top & -side, bounds.Right, bounds.Bottom).Within(frame.Layout.Width, frame.Layout.Height);
        Vector4* upper = stackalloc Vector4[TilesPerRun + 1], lower = stackalloc Vector4[TilesPerRun + 1];
        uint* tile = stackalloc uint[FrameWriter.TileArea], weights = stackalloc uint[FrameWriter.TileArea];
        uint* scratch = stackalloc uint[BilinearTile.ScratchLength];
        fixed (uint* pixels = picture.Pixels)
        {
            for (int left = bounds.Left; left < bounds.Right; left += TilesPerRun * side)
            {
                int tiles = Math.Min(TilesPerRun, (bounds.Right - left + side - 1) / side);
                MapCorners(warp, picture, left, bounds.Top, side, tiles + 1, lower);
                for (int top = bounds.Top; top < bounds.Bottom; top += side)
                {
                    new Span<Vector4>(lower, tiles + 1).CopyTo(new(upper, tiles + 1));
                    MapCorners(warp, picture, left, top + side, side, tiles + 1, lower);
                    for (int i = 0; i < tiles; i++)
                    {
                        var covers = Vector128.Create(upper[i].Z, upper[i + 1].Z, lower[i].Z, lower[i + 1].Z);
                        if (Vector128.LessThanOrEqualAll(covers, Vector128<float>.Zero))
                        {
                            continue;
                        }

                        bool opaque = BilinearTile.Sample(pixels, picture.Width, upper + i, lower + i, side, scratch, tile);
                        bool whole = (opaque || !over) && Vector128.GreaterThanOrEqualAll(covers, Vector128.Create(1f));
                        if (!whole)
                        {
                            Weigh(covers.AsVector4(), side, over ? tile : null, weights);
                        }

                        int x = left + (i * side);
                        frame.WriteTile(new(x, top, Math.Min(bounds.Right, x + side), Math.Min(bounds.Bottom, top + side)),
                            tile, whole ? null : weights, over);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void MapCorners<TWarp>(TWarp warp, Picture picture, int left, int y, int side, int count, Vector4* corners)
        where TWarp : struct, IWarp
    {
        for (int i = 0; i < count; i += 4)
        {
            Vector128<float> x = Vector128.Create((float)left + (i * side)) + (Vector128.Create(0f, 1, 2, 3) * side);
            warp.Map(x, Vector128.Create((float)y), out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover);
            for (int lane = 0; lane < 4; lane++)
            {
                corners[i + lane] = new(Inside(u[lane], picture.Width), Inside(v[lane], picture.Height), cover[lane], 0);
            }
        }
    }

    // Sampling reads without checks. This also catches NaN, and leaves room for the rounding of its steps.
    [MethodImpl(Kernel.Inline)]
    private static float Inside(float place, int length) => place > 0.01f ? (place < length - 1.01f ? place : length - 1.01f) : 0.01f;

    [MethodImpl(Kernel.Hot)]
    private static void Weigh(Vector4 covers, int side, uint* alphas, uint* weights)
    {
        for (int y = 0; y < side; y++)
        {
            float left = covers.X + ((covers.Z - covers.X) * y / side), right = covers.Y + ((covers.W - covers.Y) * y / side);
            for (int x = 0, at = y * FrameWriter.TileStride; x < side; x += 4, at += 4)
            {
                Vector128<float> t =
                    Vector128.Create(left) + ((Vector128.Create(0f, 1, 2, 3) + Vector128.Create((float)x)) * ((right - left) / side));
                Vector128<int> ramp = Vector128.Min(Vector128.Max(Kernel.Round(t * 256), Vector128<int>.Zero), Vector128.Create(256));
                Vector128<uint> weight = ((ramp * ramp * (Vector128.Create(768) - ramp - ramp)) >> 16).AsUInt32();
                if (alphas is not null)
                {
                    Vector128<uint> alpha = Vector128.Load(alphas + at) >> 24;
                    weight = (weight * (alpha + (alpha >> 7))) >> 8;
                }

                weight.Store(weights + at);
            }
        }
    }
}

internal readonly struct AffineWarp(Affine toPicture) : IWarp
{
    [MethodImpl(Kernel.Inline)]
    public void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover)
    {
        (u, v) = toPicture.Apply(x, y);
        cover = Vector128.Create(1f);
    }
}
