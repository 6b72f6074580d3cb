using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>
/// Makes an MP4 declare a level that holds its bit rate. x264 picks one from the size and the frame rate alone, unless it is given a
/// rate to keep to, and then its threads make the pixels differ from run to run.
/// </summary>
internal static class H264Level
{
    /// <summary>The bits in the High profile for each unit of <see cref="Levels"/> (ITU-T H.264, table A-2).</summary>
    private const double Unit = 1250;

    /// <summary>Table A-1: MaxMBPS, MaxBR, MaxCPB and MinCR.</summary>
    private static readonly Level[] Levels =
    [
        new(10, 1485, 64, 175, 2), new(11, 3000, 192, 500, 2), new(12, 6000, 384, 1000, 2), new(13, 11_880, 768, 2000, 2),
        new(20, 11_880, 2000, 2000, 2), new(21, 19_800, 4000, 4000, 2), new(22, 20_250, 4000, 4000, 2),
        new(30, 40_500, 10_000, 10_000, 2), new(31, 108_000, 14_000, 14_000, 4), new(32, 216_000, 20_000, 20_000, 4),
        new(40, 245_760, 20_000, 25_000, 4), new(41, 245_760, 50_000, 62_500, 2), new(42, 522_240, 50_000, 62_500, 2),
        new(50, 589_824, 135_000, 135_000, 2), new(51, 983_040, 240_000, 240_000, 2), new(52, 2_073_600, 240_000, 240_000, 2),
        new(60, 4_177_920, 240_000, 240_000, 2), new(61, 8_355_840, 480_000, 480_000, 2), new(62, 16_711_680, 800_000, 800_000, 2),
    ];

    public static void Declare(string mp4, Size size, Timeline timeline)
    {
        // After its type, the avcC box has the level in its own header, and again in the sequence parameter set (ISO 14496-15).
        const int InHeader = 7, InParameters = 15;
        using var file = new FileStream(mp4, FileMode.Open, FileAccess.ReadWrite);
        var index = new MovieIndex(file);
        byte[] description = index.Description(0).Read(file);
        int settings = description.AsSpan().IndexOf("avcC"u8), declared = description[settings + InHeader];
        long[] frames = index.FrameLengths();
        Level level = Array.Find(Levels, level => level.Number >= declared && level.Holds(frames, size, timeline)) ?? Levels[^1];
        description[settings + InHeader] = description[settings + InParameters] = level.Number;
        file.Position = index.Description(0).Start;
        file.Write(description);
    }

    private sealed record Level(byte Number, double BlocksPerSecond, double Rate, double Buffer, int LeastCompression)
    {
        // The decoder's buffer starts full, fills at the level's rate, and must hold each frame in time (C.1). No frame may be
        // compressed too little (A.3.1).
        public bool Holds(long[] frames, Size size, Timeline timeline)
        {
            const double BytesPerBlock = 384, MostFramesPerSecond = 172;
            double buffered = Buffer * Unit, bits = 0, blocks = Math.Max(size.InSquares(16).Area, BlocksPerSecond / MostFramesPerSecond);
            for (int i = 0; i < Math.Min(frames.Length, timeline.FrameCount); i++)
            {
                if (8 * frames[i] > buffered || frames[i] > BytesPerBlock * blocks / LeastCompression)
                {
                    return false;
                }

                double seconds = timeline.StartOf(i + 1) - timeline.StartOf(i);
                buffered = Math.Min(Buffer * Unit, buffered - (8 * frames[i]) + (seconds * Rate * Unit));
                (bits, blocks) = (bits + (8 * frames[i]), BlocksPerSecond * seconds);
            }

            return bits <= timeline.Seconds * Rate * Unit;
        }
    }
}
