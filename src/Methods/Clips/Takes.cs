using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Running;

namespace Likewise.Methods.Clips;

/// <summary>Paints frames from a fresh start. The first <paramref name="leadIn"/> must not depend on how many follow the next.</summary>
internal delegate IEnumerable<ResultFrame> TakePainter(Stretch frames, int leadIn, Compute compute);

/// <summary>
/// Cuts a long clip for a method whose paint goes on from frame to frame, but can start anywhere. Each take starts a little early, and the
/// one before dissolves into that lead-in. Both paint the lead-in for themselves, so neither waits for the other.
/// </summary>
internal static class Takes
{
    /// <summary>Twenty seconds or so, beside which two lead-ins are a fifteenth.</summary>
    public const int Longest = 480;

    public static List<ClipPart> PartsOf(Stretch shown) => [.. shown.Split(Longest).Select(take => new ClipPart([take], take.Count))];

    /// <summary>Yields the <paramref name="wanted"/> takes of those that <paramref name="shown"/> is cut into.</summary>
    public static IEnumerable<ResultFrame> Paint(
        Stretch shown, Stretch wanted, Size size, TakePainter paint, RunContext context, Compute compute)
    {
        foreach (Stretch take in shown.Split(Longest).Where(take => take.Within(wanted).Count > 0))
        {
            int leadIn = take.First > shown.First ? Dissolve.Frames : 0, leadOut = take.End < shown.End ? Dissolve.Frames : 0;

            // The next take's lead-in waits on disk, so that only one painter holds memory.
            using FileStream spill = context.NewSpill();
            if (leadOut > 0)
            {
                var start = new Stretch(take.End - leadOut, take.End + 1);
                foreach (ResultFrame frame in paint(start, leadOut, compute with { Progress = null }).Take(leadOut))
                {
                    spill.Write(frame.Picture.Pixels);
                }

                spill.Position = 0;
            }

            double done = take.First - wanted.First;
            Compute step = compute.Step(done / wanted.Count, (done + take.Count) / wanted.Count);
            using IEnumerator<ResultFrame> own = paint(new(take.First - leadIn, take.End), leadIn, step).Skip(leadIn).GetEnumerator();
            for (int i = 0; i < take.Count - leadOut && own.MoveNext(); i++)
            {
                yield return own.Current;
            }

            if (leadOut > 0)
            {
                var (dissolve, next) = (new Dissolve(size, compute), Image.Uninitialized(size));
                for (int i = 0; own.MoveNext(); i++)
                {
                    spill.ReadExactly(next.Pixels);
                    dissolve.Mix(own.Current.Picture, next, i, compute);
                    yield return own.Current;
                }
            }
        }
    }
}
