using System.IO.Compression;
using Likewise.Media;
using Likewise.Quality.Drawings;
using Likewise.Quality.Scores;

namespace Likewise.Quality.Cases;

/// <summary>A clip that <c>video</c> paints from the truth's first frame.</summary>
internal sealed record ClipCase(string Name, string[] Frames, string[] TrueFrames) : ICase
{
    public static IEnumerable<ICase> Find(string folder)
    {
        foreach (string caseFolder in Folders.Subfolders(folder))
        {
            string[] frames = Folders.Pictures(Path.Combine(caseFolder, "frames"));
            if (frames.Length < 2)
            {
                Folders.PassOver(caseFolder, "it needs two or more pictures in frames/");
                continue;
            }

            yield return new ClipCase(Path.GetFileName(caseFolder), frames, Folders.Pictures(Path.Combine(caseFolder, "truth")));
        }
    }

    public CaseScores Measure(Launcher launcher, int seeds, string output)
    {
        if (TrueFrames.Length > 0 && TrueFrames.Length != Frames.Length)
        {
            throw new InvalidDataException($"it has {Frames.Length} frames, and {TrueFrames.Length} in truth/");
        }

        Picture[] footage = [.. Frames.Select(Picture.Read)];
        Picture[] truth = [.. TrueFrames.Length > 0 ? TrueFrames.Select(Picture.Read) : footage.Select(Cartoon.Of)];
        var judge = new ClipJudge(footage, truth);

        string folder = Path.Combine(output, Name), clip = Path.Combine(folder, "footage.zip");
        truth[0].Write(folder, "key");
        WriteZip(clip);
        var bySeed = new List<Score[]>();
        for (int seed = 0; seed < seeds; seed++)
        {
            string path = Path.Combine(folder, $"seed{seed}.zip");
            launcher.Run("video", ["--style", Path.Combine(folder, "key.png"), "--frame", "0", "--target", clip], seed, path);
            Picture[] result = ReadZip(path);
            bySeed.Add(judge.Judge(result));
            if (seed == 0)
            {
                int[] shown = [0, footage.Length / 2, footage.Length - 1];
                Picture.Sheet([.. shown.Select(n => new[] { footage[n], result[n], truth[n] })]).Write(output, Name);
            }
        }

        return new(judge.Judge([.. truth.Select(_ => truth[0])]), bySeed);
    }

    private static Picture[] ReadZip(string path)
    {
        using ZipArchive zip = ZipFile.OpenRead(path);
        return [.. zip.Entries.OrderBy(entry => entry.Name, StringComparer.Ordinal).Select(ReadEntry)];
    }

    private static Picture ReadEntry(ZipArchiveEntry entry)
    {
        using Stream packed = entry.Open();
        using var content = new MemoryStream();
        packed.CopyTo(content);
        return Picture.From(ImageDecoder.Read(content, new()));
    }

    /// <summary>Numbers the frames afresh, so that the product takes just these and in this order.</summary>
    private void WriteZip(string path)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        foreach ((int n, string frame) in Frames.Index())
        {
            zip.CreateEntryFromFile(frame, $"{n:00000}{Path.GetExtension(frame)}", CompressionLevel.NoCompression);
        }
    }
}
