using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>What patches and pixels are painted from and on. The photo's side has a margin, so that no patch meets a border.</summary>
internal sealed class PaintingProblem
{
    /// <summary>Where the photo begins on the canvas, across and down.</summary>
    public const int Margin = 16;

    // Room for the widest patch with its overlap, and for some choice of place.
    private const int SmallestSheet = 64;

    // Multiples of the painting's mean edge strength. Beside drawn strokes, the boldest paint would leave a halo around them.
    private const float EdgeFloor = 1.3f, EdgeFloorBesideStrokes = 0.8f, Grain = 0.9f;

    // These bring the other squared distances to the scale of a feature's.
    private const float TintShare = 2, MeanEdgeShare = 3, BoundaryShare = 0.55f;

    private readonly Vector4 _featureWeights;
    private readonly float _hueWeight, _meanEdgeWeight, _coherence, _grain;

    public PaintingProblem(Image painting, Image photo, ArtisticOptions options, Compute compute)
    {
        (PaintingColors, PhotoSize) = (ColorStatistics.Of(painting), photo.Size);
        PhotoColors = options.PhotoColors ?? ColorStatistics.Of(photo);
        Painting = Extend(painting, 0, new(Math.Max(SmallestSheet, painting.Width), Math.Max(SmallestSheet, painting.Height)));
        PaintingFeatures = new(Painting, PaintingColors, PaintingColors, 0, compute);
        PaintingSketch = CellMeans.Of(Painting, compute);
        float meanEdge = PaintingFeatures.MeanEdge();
        _grain = Grain * meanEdge;

        // The photo is the first output (section 3.2). Every pixel of it is painted over.
        Canvas = Extend(photo, Margin, new(Extended(photo.Width), Extended(photo.Height)));
        float edgeFloor = options.Variant == ArtisticVariant.Strokes ? EdgeFloorBesideStrokes : EdgeFloor;
        PhotoFeatures = new(Canvas, PhotoColors, PaintingColors, edgeFloor * meanEdge, compute);

        // Cleared here, since a fresh page that is read before it is written is faulted in twice.
        Origins = options.Variant == ArtisticVariant.Strokes ? [] : LargeArray.Uninitialized<int>((int)Canvas.Size.Area);
        Array.Clear(Origins);

        // The weights stand under roots, so 1 - α is squared.
        double scale = Math.Pow(1 - options.Coherence, 2) / options.TotalWeight;
        _featureWeights = new(
            (float)(scale * options.LuminanceWeight), (float)(scale * options.SaturationWeight),
            (float)(scale * options.EdgeWeight), (float)(scale * options.BlurWeight));
        (_hueWeight, _meanEdgeWeight) =
            ((float)(TintShare * scale * options.HueWeight), (float)(MeanEdgeShare * scale * options.EdgeWeight));
        _coherence = (float)options.Coherence;
    }

    public Image Painting { get; }

    public Image PaintingSketch { get; }

    public ColorStatistics PaintingColors { get; }

    public ColorStatistics PhotoColors { get; }

    public Size PhotoSize { get; }

    public FeatureImage PaintingFeatures { get; }

    public FeatureImage PhotoFeatures { get; }

    public Image Canvas { get; }

    /// <summary>
    /// For each pixel of the canvas, the index of the painting's pixel that most of it came from. Strokes need none, so it is then empty.
    /// </summary>
    public int[] Origins { get; }

    /// <summary>The second term of Eq 10, by Eq 11, from the mean squared difference of each feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float FeatureDistance(Vector128<float> meanSquares)
    {
        Vector128<float> roots = Vector128.Sqrt(_featureWeights.AsVector128() * meanSquares);
        return roots[0] + roots[1] + roots[2] + roots[3];
    }

    /// <summary>
    /// The first term of Eq 10, from the mean squared colour difference. Paint that simply goes on has none, and would
    /// win until the whole painting was copied, so a mismatch within the painting's own grain counts for little.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float BoundaryDistance(float meanSquare) => _coherence * (MathF.Sqrt((meanSquare * BoundaryShare) + (_grain * _grain)) - _grain);

    /// <summary>How far two tints, or means of tints, are apart. The painting's transparent parts are a last resort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float TintDistance(uint painting, uint photo)
    {
        int i = (byte)painting - (byte)photo, q = (byte)(painting >> 8) - (byte)(photo >> 8);
        int edge = (byte)(painting >> 16) - (byte)(photo >> 16);
        return MathF.Sqrt(_hueWeight * ((i * i) + (q * q))) + MathF.Sqrt(_meanEdgeWeight * edge * edge) + (4 * (int)(painting >> 24));
    }

    /// <summary>The index on the canvas of a pixel of the photo.</summary>
    public int At(int x, int y) => ((Margin + y) * Canvas.Width) + Margin + x;

    /// <summary>Where in the painting a pixel of the photo came from.</summary>
    public (int X, int Y) OriginOf(int x, int y) => (Origins[At(x, y)] % Painting.Width, Origins[At(x, y)] / Painting.Width);

    /// <summary>Lays a picture of the photo's size over the canvas.</summary>
    public void Cover(Image picture) => Canvas.Paste(picture, Margin, Margin);

    private static int Extended(int side) =>
        Margin + ((side + Quilt.LargePatch - 1) / Quilt.LargePatch * Quilt.LargePatch) + SquaredDifferences.Lanes;

    // Mirrors the picture outwards.
    private static Image Extend(Image image, int margin, Size size)
    {
        if (image.Size == size)
        {
            return image;
        }

        var extended = Image.Uninitialized(size);
        for (int y = 0; y < size.Height; y++)
        {
            int row = FastMath.Mirror(y - margin, image.Height);
            image.Row(row).CopyTo(extended.Row(y)[(4 * margin)..]);
            Span<uint> from = image.Words(row), to = extended.Words(y);
            for (int x = 0; x < margin; x++)
            {
                to[x] = from[FastMath.Mirror(x - margin, from.Length)];
            }

            for (int x = margin + from.Length; x < to.Length; x++)
            {
                to[x] = from[FastMath.Mirror(x - margin, from.Length)];
            }
        }

        return extended;
    }
}
