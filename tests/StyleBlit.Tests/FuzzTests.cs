using System.Text;

namespace Likewise.StyleBlit.Tests;

/// <summary>A damaged file is either refused with the documented exception, or is safe to use.</summary>
public class FuzzTests
{
    private static readonly byte[][] Awkward =
    [
        [0], [255], [128], [255, 255, 255, 127], [0, 0, 192, 127], [0, 0, 128, 127], [0, 0, 0, 0], [0, 0, 0, 70],
        "-"u8.ToArray(), "9"u8.ToArray(), "1e39"u8.ToArray(), " "u8.ToArray(), "\n"u8.ToArray(), "<"u8.ToArray(),
    ];

    private static readonly Picture Wall = Faces.Photo(100, 100);

    [Fact]
    public void Landmarks()
    {
        var stylizer = new PortraitStylizer(Faces.Style);
        Fuzz<FormatException, FaceLandmarks[]>(
            Encoding.UTF8.GetBytes(Faces.At(50, 40, 20).ToString()), 600, bytes =>
                FaceLandmarks.Parse(Encoding.UTF8.GetString(bytes)), faces => stylizer.Stylize(Wall, faces));
    }

    [Fact]
    public void Style_files()
    {
        FaceLandmarks face = Faces.At(50, 40, 20);
        Fuzz<InvalidDataException, PortraitStyle>(
            FormatTests.Fixture("version1.lwstyle"), 70, bytes =>
                PortraitStyle.Load(Resealed(bytes)), style => new PortraitStylizer(style).Stylize(Wall, face), reach: 570);
    }

    // With a right checksum, the damage reaches the checks behind it.
    private static MemoryStream Resealed(byte[] bytes) =>
        new(bytes.Length < 4 ? bytes : [.. bytes[..^4],
            .. BitConverter.GetBytes(~bytes[..^4].Aggregate(uint.MaxValue, BitOperations.Crc32C))]);

    private static void Fuzz<TRefusal, T>(byte[] good, int rounds, Func<byte[], T> parse, Action<T> use, int reach = int.MaxValue)
        where TRefusal : Exception
    {
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            byte[] bytes = good;
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
            {
                int at = random.Next(Math.Min(reach, bytes.Length));
                byte[] patch = random.Next(2) == 0 ? [(byte)(bytes[at] ^ (1 << random.Next(8)))] : Awkward[random.Next(Awkward.Length)];
                bytes = random.Next(12) switch
                {
                    0 => bytes[..at],
                    1 => [.. bytes[..at], .. patch, .. bytes[at..]],
                    _ => [.. bytes[..at], .. patch, .. bytes.Skip(at + patch.Length)],
                };
            }

            T parsed;
            try
            {
                parsed = parse(bytes);
            }
            catch (TRefusal)
            {
                refused++;
                continue;
            }

            use(parsed);
        }

        Assert.InRange(refused, 1, rounds - 1);
    }
}
