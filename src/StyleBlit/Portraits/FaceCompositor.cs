namespace Likewise.StyleBlit;

/// <summary>Puts painted faces, and the style's surroundings, into the frame.</summary>
internal static class FaceCompositor
{
    /// <summary>Blends a painted canvas into the frame, inside the face's outline.</summary>
    public static void DrawFace(in Frame frame, FaceCanvas face, Picture colors, PortraitMode mode)
    {
        Affine toCells = frame.Layout.StoredToUpright.Then(face.UprightToCells);
        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        toCells.Inverse().Apply(face.Outline, outline);
        float feather = face.Feather / toCells.Scale;
        int side = feather > 14 ? 16 : 8;
        TileWarp.Draw(
            frame, Box.Around(outline).Grown((int)feather), side, colors, new CanvasWarp(face, toCells), over: mode != PortraitMode.Full);
    }

    /// <summary>
    /// Draws the painting as the landmarks deform it: over the whole frame, or only as far as the head reaches.
    /// Chunks there would break its outlines, and the appearance guide would bring in ghosts of the room (Moravcová 2019, section 5.1).
    /// </summary>
    public static void DrawSurroundings(in Frame frame, FaceCanvas face, Surroundings painting, bool headOnly)
    {
        Affine toUpright = frame.Layout.StoredToUpright;
        Vector2 up = FaceShape.Up(face.Upright), middle = toUpright.Inverse().Apply(FaceShape.BetweenEyes(face.Upright));
        Vector2 reach = new(HeadWarp.Height * up.Length());
        Box bounds = headOnly ? Box.Around([middle - reach, middle + reach]) : new(0, 0, frame.Layout.Width, frame.Layout.Height);
        var warp = new HeadWarp(face, painting, toUpright, headOnly);
        if (!headOnly)
        {
            Affine toBordered = toUpright.Then(face.UprightToCells).Then(CellsToBordered(face, painting));
            DrawBeyond(frame, painting, FaceShape.BetweenEyes(face.Upright), toBordered);
        }

        TileWarp.Draw(frame, bounds, up.Length() > 100 ? 16 : 8, painting.Bordered, warp, over: headOnly);
    }

    /// <summary>Fills a frame that has no face with the painting's background.</summary>
    public static void DrawBackground(in Frame frame, Surroundings painting) => DrawBeyond(frame, painting, default, default);

    /// <summary>Repeats plain background, which moves with the head, wherever the painting may not reach.</summary>
    [MethodImpl(Kernel.Hot)]
    private static unsafe void DrawBeyond(in Frame frame, Surroundings painting, Vector2 eyes, Affine toBordered)
    {
        const int Side = FrameWriter.TileStride;
        Affine toUpright = frame.Layout.StoredToUpright;
        var (pixels, period) = (painting.Beyond.Pixels, painting.Beyond.Width);
        int across = (int)toUpright.Across.X, acrossRows = (int)toUpright.Across.Y;
        uint* tile = stackalloc uint[FrameWriter.TileArea];
        int Wrap(int place) => (uint)place < (uint)period ? place : ((place % period) + period) % period;
        for (int top = 0; top < frame.Layout.Height; top += Side)
        {
            for (int left = 0; left < frame.Layout.Width; left += Side)
            {
                // The painting is bent by the landmarks, so this starts well inside its border.
                var (u, v) = toBordered.Apply(Vector128.Create((float)left), Vector128.Create((float)top));
                if (Depth(painting, u, v)[0] > 0.9f + (Side * toBordered.Scale / painting.Margin))
                {
                    continue;
                }

                for (int row = 0; row < Side; row++)
                {
                    Vector2 start = toUpright.Apply(new(left, top + row));
                    int x = Wrap((int)start.X - (int)eyes.X), y = Wrap((int)start.Y - (int)eyes.Y);
                    for (int i = 0; i < Side; i++, x = Wrap(x + across), y = Wrap(y + acrossRows))
                    {
                        tile[(row * Side) + i] = pixels[(y * period) + x];
                    }
                }

                frame.WriteTile(new Box(left, top, left + Side, top + Side).Within(frame.Layout.Width, frame.Layout.Height), tile, null,
                    keepAlpha: false);
            }
        }
    }

    private static Similarity CellsToBordered(FaceCanvas face, Surroundings painting) =>
        Similarity.Placing(new(Canvas.CellSide, 0), face.Level.Landmarks[0], face.Level.WholeLandmarks[0] + new Vector2(painting.Margin));

    /// <summary>How far points lie inside a bordered painting, in margins.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> Depth(Surroundings painting, Vector128<float> x, Vector128<float> y) => Vector128.Min(
        Vector128.Min(x, Vector128.Create((float)painting.Bordered.Width) - x),
        Vector128.Min(y, Vector128.Create((float)painting.Bordered.Height) - y)) / painting.Margin;

    private readonly struct CanvasWarp(FaceCanvas face, Affine toCells) : IWarp
    {
        [MethodImpl(Kernel.Inline)]
        public void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover)
        {
            (x, y) = toCells.Apply(x, y);
            (u, v) = Canvas.CellsToPixels.Apply(x, y);

            // A face of an odd shape may reach past the canvas, and fades before its edge.
            Box area = new(0, 0, face.Level.Columns, face.Level.Rows);
            Vector128<float> room = Vector128.Min(
                Vector128.Min(x - Vector128.Create(area.Left + 1f), Vector128.Create(area.Right - 2f) - x),
                Vector128.Min(y - Vector128.Create(area.Top + 1f), Vector128.Create(area.Bottom - 2f) - y));
            cover = Vector128.Min(Polygon.Depth(face.Outline, x, y) + Vector128.Create(face.Feather / 2), room) / face.Feather;
        }
    }

    private readonly struct HeadWarp(FaceCanvas face, Surroundings painting, Affine toUpright, bool headOnly) : IWarp
    {
        // The half axes of an oval around a head with its hair, in eye distances.
        public const float Height = 2.9f;
        private const float Width = 2;

        private readonly Affine _toHead =
            toUpright.Then(new Similarity(FaceShape.Across(face.Upright), FaceShape.BetweenEyes(face.Upright)).Inverse());
        private readonly Affine _toCells = toUpright.Then(face.UprightToCells);

        [MethodImpl(Kernel.Inline)]
        public void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover)
        {
            var (across, down) = _toHead.Apply(x, y);
            Vector128<float> radius = Vector128.Sqrt((across * across / (Width * Width)) + (down * down / (Height * Height)));
            (x, y) = _toCells.Apply(x, y);
            MovingLeastSquares.Deform(
                face.Handles.AsSpan(0, FaceLandmarks.Count), face.Level.Landmarks, 2 * face.Level.Softness, ref x, ref y);
            (u, v) = CellsToBordered(face, painting).Apply(x, y);
            cover = headOnly ? (Vector128.Create(1f) - radius) * 6 : (Depth(painting, u, v) - Vector128.Create(0.1f)) * 8;
        }
    }
}
