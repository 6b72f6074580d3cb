using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.People;

/// <summary>
/// The people in a picture, as a mask. The network's outline is coarse, so near it each pixel goes to the side whose colour it has.
/// </summary>
public sealed class PersonMatte
{
    private const int MostCells = 600_000;

    /// <summary>How far the colours of the two sides are gathered from, as a share of the picture's long side.</summary>
    private const float Reach = 0.02f;

    // In logits: from where the network is sure of a side, what a pixel's colour may add, and half the width of the soft edge.
    private const float Sure = 3;
    private const float ColorWeight = 4;
    private const float Softness = 1;

    /// <summary>The distance between the two sides' colours at which they count half.</summary>
    private const float TellingContrast = 30;

    private readonly PeopleFinder _finder = new();
    private readonly int _scale;
    private readonly Image _colors;
    private readonly FloatPlane _logits;
    private readonly FloatPlane _spare;

    // For the person and for the scene: the sums of red, green, blue and weight over the sure pixels nearby.
    private readonly FloatPlane[] _person;
    private readonly FloatPlane[] _scene;

    public PersonMatte(Size size)
    {
        _scale = Footage.ScaleFor(size, MostCells);
        _colors = Image.Uninitialized(size.InSquares(_scale));
        (_logits, _spare) = (Plane(), Plane());
        (_person, _scene) = ([Plane(), Plane(), Plane(), Plane()], [Plane(), Plane(), Plane(), Plane()]);

        FloatPlane Plane() => new(_colors.Width, _colors.Height);
    }

    /// <summary>About the most memory that it takes, in bytes.</summary>
    public static long EstimateMemory(Size size) => (16 << 20) + (56 * Math.Min(size.Area, MostCells)) + (6 * size.Area);

    /// <summary>A new image of one channel, white on people.</summary>
    public Image Find(Image picture, Compute compute)
    {
        _finder.FindPeople(picture, _logits, _scale);
        BoxShrink.Into(_colors, picture, _scale, compute);
        Gather(_person, side: 1, compute);
        Gather(_scene, side: -1, compute);
        compute.ForEachRow(_colors.Width, _colors.Height, AddColorEvidence);
        Blur.Gaussian(_logits, 1, compute, _spare);
        FloatPlane logits = _scale == 1 ? _spare : Resampler.Resize(_spare, new(_scale * _spare.Width, _scale * _spare.Height), compute);
        var mask = Image.Uninitialized(picture.Size, 1);
        compute.ForEachRow(mask.Width, mask.Height, y =>
        {
            Span<byte> coverage = mask.Row(y);
            Span<float> row = logits.Row(y);
            for (int x = 0; x < coverage.Length; x++)
            {
                coverage[x] = Planes.ToByte(byte.MaxValue * Matte.Ramp(row[x], -Softness, Softness));
            }
        });
        return mask;
    }

    private static Vector3 Mean(FloatPlane[] sums, int x, int y) =>
        new Vector3(sums[0][x, y], sums[1][x, y], sums[2][x, y]) / sums[3][x, y];

    private void Gather(FloatPlane[] sums, int side, Compute compute)
    {
        for (int channel = 0; channel < sums.Length; channel++)
        {
            compute.ForEachRow(_colors.Width, _colors.Height, y =>
            {
                Span<float> logits = _logits.Row(y), values = _spare.Row(y);
                Span<byte> colors = _colors.Row(y);
                for (int x = 0; x < values.Length; x++)
                {
                    int value = channel < 3 ? colors[(Image.Rgba * x) + channel] : 1;
                    values[x] = side * logits[x] > Sure ? value : 0;
                }
            });
            Blur.Box(_spare, 1 + (int)(Reach * _colors.Size.LongSide), compute, sums[channel]);
        }
    }

    private void AddColorEvidence(int y)
    {
        const float FewestSure = 0.01f, EnoughSure = 0.1f;
        Span<uint> colors = _colors.Words(y);
        for (int x = 0; x < colors.Length; x++)
        {
            float trust = Matte.Ramp(Math.Min(_person[3][x, y], _scene[3][x, y]), FewestSure, EnoughSure);
            if (trust > 0)
            {
                Vector3 color = PixelVector.Unpack(colors[x]).AsVector3(), person = Mean(_person, x, y), scene = Mean(_scene, x, y);
                float toPerson = Squared(color - person), toScene = Squared(color - scene);
                _logits[x, y] += trust * ColorWeight * (toScene - toPerson) / (toScene + toPerson + (TellingContrast * TellingContrast));
            }
        }

        static float Squared(Vector3 gap) => (gap.X * gap.X) + (gap.Y * gap.Y) + (gap.Z * gap.Z);
    }
}
