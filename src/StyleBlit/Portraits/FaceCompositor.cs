namespace Likewise.StyleBlit;

/// <summary>Puts painted faces, and the style's surroundings, into the frame.</summary>
internal static class FaceCompositor
{
    /// <summary>Blends a painted canvas into the frame, inside the face's outline.</summary>
    public static void DrawFace(in Frame frame, FaceCanvas face, Picture colours, PortraitMode mode)
    {
        Similarity toCells = frame.Layout.StoredToUpright.Then(face.UprightToCells);
        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        toCells.Inverse().Apply(face.Outline, outline);
        float feather = face.Feather / toCells.Scale;
        int side = feather > 14 ? 16 : 8;
        TileWarp.Draw(
            frame, Box.Around(outline).Grown((int)feather), side, colours, new CanvasWarp(face, toCells), over: mode == PortraitMode.Face);
    }

    /// <summary>
    /// Draws the painting as the landmarks deform it: over the whole frame, or only as far as the head reaches.
    /// Chunks there would break its outlines, and the appearance guide would bring in ghosts of the room (Moravcová 2019, section 5.1).
    /// </summary>
    public static void DrawSurroundings(in Frame frame, FaceCanvas face, bool headOnly)
    {
        Similarity toUpright = frame.Layout.StoredToUpright;
        Vector2 up = FaceShape.Up(face.Upright), middle = toUpright.Inverse().Apply(FaceShape.BetweenEyes(face.Upright));
        Vector2 reach = new(HeadWarp.Height * up.Length());
        Box bounds = headOnly ? Box.Around([middle - reach, middle + reach]) : new(0, 0, frame.Layout.Width, frame.Layout.Height);
        TileWarp.Draw(frame, bounds, up.Length() > 100 ? 16 : 8, face.Level.Whole, new HeadWarp(face, toUpright, headOnly), over: headOnly);
    }

    private readonly struct CanvasWarp(FaceCanvas face, Similarity toCells) : IWarp
    {
        [MethodImpl(Kernel.Inline)]
        public void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover)
        {
            (x, y) = toCells.Apply(x, y);
            (u, v) = StyleLevel.CellsToPixels.Apply(x, y);

            // A face of an odd shape may reach past the canvas, and fades before its edge.
            Box area = face.Area;
            Vector128<float> room = Vector128.Min(
                Vector128.Min(x - Vector128.Create(area.Left + 1f), Vector128.Create(area.Right - 2f) - x),
                Vector128.Min(y - Vector128.Create(area.Top + 1f), Vector128.Create(area.Bottom - 2f) - y));
            cover = Vector128.Min(Polygon.Depth(face.Outline, x, y) + Vector128.Create(face.Feather / 2), room) / face.Feather;
        }
    }

    private readonly struct HeadWarp(FaceCanvas face, Similarity toUpright, bool headOnly) : IWarp
    {
        // The half axes of an oval around a head with its hair, in eye distances.
        public const float Height = 2.9f;
        private const float Width = 2;

        private readonly Similarity _toHead =
            toUpright.Then(new Similarity(FaceShape.Across(face.Upright), FaceShape.BetweenEyes(face.Upright)).Inverse());
        private readonly Similarity _toCells = toUpright.Then(face.UprightToCells);

        [MethodImpl(Kernel.Inline)]
        public void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover)
        {
            var (across, down) = _toHead.Apply(x, y);
            Vector128<float> radius = Vector128.Sqrt((across * across / (Width * Width)) + (down * down / (Height * Height)));
            cover = headOnly ? (Vector128.Create(1f) - radius) * 6 : Vector128.Create(1f);

            StyleLevel level = face.Level;
            (x, y) = _toCells.Apply(x, y);
            MovingLeastSquares.Deform(
                face.Handles.AsSpan(0, FaceLandmarks.Count), level.Landmarks, 2 * FaceGuides.Softness(level.EyeDistance), ref x, ref y);
            (u, v) = Similarity.Placing(new(2, 0), level.Landmarks[0], level.WholeLandmarks[0]).Apply(x, y);
        }
    }
}
