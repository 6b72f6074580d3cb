using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Notices keys that were numbered from 1, as ffmpeg numbers frames, by whose outlines they follow.</summary>
internal sealed class KeyFit(FormFile target, Clip clip, InputReader reader)
{
    // Each key that is tried may cost a seek in the clip.
    private const int MostKeys = 2;
    private const int ComparedPixels = 160_000;

    // In a still shot the two frames fit alike, and then the slip does no harm.
    private const double ClearLead = 0.015;

    private readonly Size _size = clip.Size.AtMost(ComparedPixels);
    private readonly List<(int Frame, float[] Edges)> _keys = [];

    /// <summary>Is shown the keys in the clip's order. None may be on frame 0.</summary>
    public void Add(Keyframe key, Image painting)
    {
        if (_keys.Count < MostKeys)
        {
            _keys.Add((key.Frame, Edges(painting.Premultiplied(), _size, reader.Compute)));
        }
    }

    /// <summary>Whether the first keys fit the frames before their own better.</summary>
    public bool SuitsFramesBefore()
    {
        using var frames = new FrameCursors((first, count) => reader.ReadFrames(target, clip, first, count), clip, _keys[^1].Frame + 1);
        return _keys.Average(key =>
        {
            double[] fits = [.. frames.Read(key.Frame - 1, 2).Select(frame => Correlation(key.Edges, Edges(frame, _size, reader.Compute)))];
            return fits[0] - fits[1];
        }) > ClearLead;
    }

    /// <summary>The strength of the edges, which a painter keeps in place whatever the colours.</summary>
    private static float[] Edges(Image picture, Size size, Compute compute)
    {
        Image small = Resampler.Resize(picture, size, compute);
        float[] edges = new float[size.Area];
        for (int y = 1; y < size.Height - 1; y++)
        {
            for (int x = 1; x < size.Width - 1; x++)
            {
                for (int channel = 0; channel < 3; channel++)
                {
                    edges[(y * size.Width) + x] += Math.Abs(small[x + 1, y, channel] - small[x - 1, y, channel])
                        + Math.Abs(small[x, y + 1, channel] - small[x, y - 1, channel]);
                }
            }
        }

        return edges;
    }

    private static double Correlation(float[] first, float[] second)
    {
        double firstMean = first.Average(), secondMean = second.Average(), both = 0, firstSquares = 0, secondSquares = 0;
        for (int i = 0; i < first.Length; i++)
        {
            double a = first[i] - firstMean, b = second[i] - secondMean;
            (both, firstSquares, secondSquares) = (both + (a * b), firstSquares + (a * a), secondSquares + (b * b));
        }

        return both / (Math.Sqrt(firstSquares * secondSquares) + 1e-9);
    }
}
