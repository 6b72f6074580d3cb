using Likewise.Contracts;
using Likewise.Methods;

namespace Likewise.Cli.Sequences;

/// <summary>The frames of an earlier, longer run, which any program would read as the new run's own.</summary>
internal static class StaleFrames
{
    /// <summary>The files in the folder that differ from a new frame's name only in their numbers, and are not replaced.</summary>
    public static string[] Find(string folder, IReadOnlyCollection<string> names)
    {
        HashSet<string> replaced = new(names, StringComparer.OrdinalIgnoreCase), sequences = [.. names.Select(SequenceOf)];
        return Array.FindAll(Directory.GetFiles(folder), path =>
            !replaced.Contains(Path.GetFileName(path)) && sequences.Contains(SequenceOf(Path.GetFileName(path))));
    }

    /// <summary>Moves them to a new folder, <paramref name="stem"/>.earlier, since nobody asked to lose them.</summary>
    public static JobWarning SetAside(string[] frames, string stem)
    {
        string folder = $"{stem}.earlier";
        for (int number = 2; Path.Exists(folder); number++)
        {
            folder = $"{stem}.earlier{number}";
        }

        Directory.CreateDirectory(folder);
        foreach (string frame in frames)
        {
            File.Move(frame, Path.Combine(folder, Path.GetFileName(frame)));
        }

        return new(
            "frames_set_aside", Flags.Output,
            $"held {frames.Length} frames that this clip does not have; they were moved to {UserText.QuotePath(folder)}");
    }

    // A slash stands for each number, as no name can hold one.
    private static string SequenceOf(string name)
    {
        List<char> letters = [];
        foreach (char letter in name)
        {
            if (!char.IsAsciiDigit(letter))
            {
                letters.Add(letter);
            }
            else if (letters is not [.., '/'])
            {
                letters.Add('/');
            }
        }

        return new([.. letters]);
    }
}
