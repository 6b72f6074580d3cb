using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text.Enlarging;

/// <summary>A picture cut along its outlines' hard edges, into the ink, each rim, each side and the ground.</summary>
internal sealed class Zones
{
    /// <summary>In levels from a zone's colour: what is no more than noise, and what is surely a mark on it.</summary>
    private const float Noise = 8, Mark = 110;

    /// <summary>The pixels beside a mark that belong to it.</summary>
    private const int MarkReach = 2;

    /// <summary>The pixels beside an edge that are taken to be in its blur. A thin zone keeps its middle.</summary>
    private const float LeastBlur = 0.7f, MostBlur = 1.5f;

    private const int Samples = 500;

    private readonly Image _picture;
    private readonly float[] _blurs;

    /// <param name="picture">Premultiplied.</param>
    /// <param name="outlines">From front to back.</param>
    public Zones(Image picture, Outline[] outlines)
    {
        (_picture, Of, Clearances) = (picture, new int[picture.Size.Area], new float[picture.Size.Area]);
        First = new int[outlines.Length + 1];
        for (int i = 0; i < outlines.Length; i++)
        {
            First[i + 1] = First[i] + outlines[i].Edges.Length + 1;
        }

        _blurs = new float[First[^1]];
        for (int pixel = 0; pixel < Of.Length; pixel++)
        {
            (Of[pixel], Clearances[pixel]) = Locate(outlines, pixel);
            _blurs[Of[pixel]] = FastMath.Max(_blurs[Of[pixel]], FastMath.Clamp(0.75f * Clearances[pixel], LeastBlur, MostBlur));
        }

        var samples = new List<uint>[_blurs.Length];
        foreach (ref List<uint> zone in samples.AsSpan())
        {
            zone = [];
        }

        Span<uint> pixels = picture.Words();
        for (int pixel = 0; pixel < pixels.Length; pixel += 7)
        {
            if (IsClear(pixel))
            {
                samples[Of[pixel]].Add(pixels[pixel]);
            }
        }

        Colors = new Vector4?[samples.Length];
        for (int zone = 0; zone < samples.Length; zone++)
        {
            if (samples[zone].Count > 0)
            {
                uint[] picked = new uint[Samples];
                for (int i = 0; i < Samples; i++)
                {
                    picked[i] = samples[zone][PositionHash.Pick(samples[zone].Count, i)];
                }

                Colors[zone] = Unpack(ColorMath.Median(picked));
            }
        }
    }

    /// <summary>The innermost zone of each outline. Its others follow, from the inside out.</summary>
    public int[] First { get; }

    /// <summary>Each pixel's zone.</summary>
    public int[] Of { get; }

    /// <summary>Each pixel's distance from the nearest edge.</summary>
    public float[] Clearances { get; }

    /// <summary>Each zone's median colour, or null if it is too thin to have one.</summary>
    public Vector4?[] Colors { get; }

    /// <summary>The zones that have one flat colour, but for bold marks. Anything faint that patches leave there is dirt.</summary>
    public bool[] FindFlat()
    {
        Image marks = Marks();
        int[] counts = new int[Colors.Length], marked = new int[Colors.Length], faint = new int[Colors.Length];
        for (int pixel = 0; pixel < Of.Length; pixel++)
        {
            if (IsClear(pixel))
            {
                counts[Of[pixel]]++;
                marked[Of[pixel]] += marks.Pixels[pixel] != 0 ? 1 : 0;
                faint[Of[pixel]] += marks.Pixels[pixel] == 0 && Contrast(pixel) > Noise ? 1 : 0;
            }
        }

        bool[] isFlat = new bool[counts.Length];
        for (int zone = 0; zone < isFlat.Length; zone++)
        {
            isFlat[zone] = 2 * marked[zone] < counts[zone] && faint[zone] <= (0.001 * counts[zone]) + (0.1 * marked[zone]);
        }

        return isFlat;
    }

    /// <summary>Set on and beside what stands out boldly from its zone.</summary>
    public Image Marks() => Morphology.Dilate(PixelMask.Where(_picture.Size, pixel => IsClear(pixel) && Contrast(pixel) > Mark), MarkReach);

    private bool IsClear(int pixel) => Clearances[pixel] > _blurs[Of[pixel]];

    private float Contrast(int pixel) => Colors[Of[pixel]] is { } color ? Matte.Contrast(Unpack(_picture.Words()[pixel]), color) : 0;

    private (int Zone, float Clearance) Locate(Outline[] outlines, int pixel)
    {
        float clearance = float.MaxValue;
        for (int front = 0; ; front++)
        {
            float distance = outlines[front].Distances.Values[pixel];
            int zone = First[front];
            foreach (float edge in outlines[front].Edges)
            {
                zone += distance > edge ? 1 : 0;
                clearance = FastMath.Min(clearance, MathF.Abs(distance - edge));
            }

            if (front == outlines.Length - 1 || distance <= outlines[front].End)
            {
                return (zone, clearance);
            }
        }
    }
}
