using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Keys;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>
/// Finds the frames that keys were painted over, by whose outlines they follow. A few keys are tried where their names put them. If they
/// do not stand out there, every key is tried, and the reading of the names that the fewest contradict wins. The answer depends only on
/// the request, so the parts of a job that was queued without it all find the same. Keys that were not tried are left to a
/// <see cref="KeyWatch"/>.
/// </summary>
internal sealed class KeyPlacement
{
    /// <summary>So many keys' outlines are held at once. More keys than that are never sought in the whole clip.</summary>
    private const int MostHeldKeys = 32;

    /// <summary>A longer search of the whole clip is made only for a key without a number.</summary>
    private const double MostSearchSeconds = 3;

    private const double SecondsToOutline = 0.002, SecondsToCompare = 0.0002;

    private readonly Keyframe[] _keys;
    private readonly MethodRequest _request;
    private readonly Clip _clip;
    private readonly FrameNames _names;
    private readonly List<Reading> _readings;
    private readonly bool _lacksNumber;
    private KeyEvidence[]? _inWholeClip;

    /// <param name="keys">In the order given.</param>
    /// <param name="request">One without <see cref="VideoFields.Frame"/>.</param>
    /// <param name="clip">Its target.</param>
    public KeyPlacement(Keyframe[] keys, MethodRequest request, Clip clip)
    {
        (_keys, _request, _clip, _names) = (keys, request, clip, new(clip));
        _readings = KeyReadings.Of(keys, request, _names, clip.Timeline);
        if (Array.Find(keys, IsUnnumbered) is { } bare)
        {
            _lacksNumber = true;
            if (request.IsGiven(FirstFrame) || keys.Length > MostHeldKeys)
            {
                throw Needed($"the name of the key {UserText.Quote(bare.Name)} has no frame number");
            }
        }
    }

    /// <summary>The most that it takes, beside decoding the keys.</summary>
    public Cost Cost => new Cost(0, Math.Min(_keys.Length, MostHeldKeys) * 10L * Outlines.MostPixels)
        + new Cost(SearchesWholeClip ? SearchSeconds : MostSearchSeconds, FrameCursors.MostOpen * _clip.DecodingBytes);

    /// <summary>Whether <see cref="Find"/> has held every key against the footage.</summary>
    public bool HasTriedAll { get; private set; }

    private double SearchSeconds =>
        _clip.CostToRead(_clip.FrameCount).Seconds + (_clip.FrameCount * (SecondsToOutline + (SecondsToCompare * _keys.Length)));

    private bool SearchesWholeClip => _lacksNumber || (_keys.Length <= MostHeldKeys && SearchSeconds <= MostSearchSeconds);

    /// <summary>Frames to plan with until the footage has been seen: those that the names give, or else an even spread.</summary>
    public int[] Guess() =>
        _readings.Find(reading => reading.Frames.All(IsInClip) && reading.Frames.Distinct().Count() == _keys.Length)?.Frames
            ?? [.. Enumerable.Range(0, _keys.Length).Select(i => (int)((long)i * _clip.FrameCount / _keys.Length))];

    /// <summary>Each key's frame. One that nothing contradicts stays where its name puts it, even outside the clip.</summary>
    /// <exception cref="BadInputException">A key's frame cannot be told.</exception>
    public int[] Find(Func<Keyframe, Image> decode, InputReader reader)
    {
        int[] stated = _readings[0].Frames, all = [.. Enumerable.Range(0, _keys.Length)];
        if (stated is [0] && FrameNames.IsPlainZero(_keys[0].Name))
        {
            // This is the commonest job, and a check of its own would add a tenth to a short one.
            return stated;
        }

        if (!_lacksNumber && stated.All(IsInClip) && stated.Distinct().Count() == stated.Length && SampleBearsOut(decode, reader))
        {
            HasTriedAll = _keys.Length == 1;
            return stated;
        }

        HasTriedAll = true;
        Verdict[] verdicts =
            [.. all.Chunk(MostHeldKeys).SelectMany(keys => keys.Zip(Gather(keys, SearchesWholeClip, decode, reader), Judge))];
        int[] objections = [.. _readings.Select((_, reading) => verdicts.Count(verdict => verdict.RulesOut[reading]))];
        int best = Array.IndexOf(objections, objections.Min());
        RefuseDoubtfulNumber(best, objections);
        int[] frames = Array.ConvertAll(all, key => FrameOf(key, best, verdicts[key]));
        WarnOfMoves(frames, _readings[best]);
        return frames;
    }

    /// <summary>Refuses a key that did not stand out on its frame while it was painted from, if another frame is clearly its own.</summary>
    public void Confirm(Keyframe key, KeyEvidence nearby, Func<Keyframe, Image> decode, InputReader reader)
    {
        KeyEvidence evidence = nearby;
        if (SearchesWholeClip)
        {
            _inWholeClip ??= Gather([.. Enumerable.Range(0, _keys.Length)], isWhole: true, decode, reader);
            evidence = _inWholeClip[Array.IndexOf(_keys, key)];
        }

        if (evidence.RulesOut(key.Frame))
        {
            throw Needed(
                $"the key {UserText.Quote(key.Name)} fits frame {evidence.Best} clearly better than {key.Frame}, which its name gives");
        }
    }

    private static BadInputException Needed(string cause) => new(Frame.Name, $"is needed, as {cause}");

    private bool IsInClip(int frame) => frame >= 0 && frame < _clip.FrameCount;

    private bool IsUnnumbered(Keyframe key) => _names.Namesake(key.Name) is null && _names.NumbersOf(key.Name).Length == 0;

    private bool SampleBearsOut(Func<Keyframe, Image> decode, InputReader reader)
    {
        int[] stated = _readings[0].Frames, ordered = [.. Enumerable.Range(0, _keys.Length).OrderBy(key => stated[key])];
        int first = ordered[0];

        // Numbers that follow one another may only count the keys.
        bool isCounter = ordered.Length > 1 && stated[ordered[1]] == stated[first] + 1;
        if (isCounter && SearchesWholeClip)
        {
            return false;
        }

        // One key speaks for all if every other reading would move it.
        bool isEnough = !isCounter && _readings.Skip(1).All(reading => reading.Frames[first] != stated[first]);
        if (isEnough && ordered.Length > 1 && _readings.Skip(1).All(reading => !IsInClip(reading.Frames[first])))
        {
            // A set that starts at 0 can be counted in no other way.
            return true;
        }

        int[] sample = isEnough ? [first] : [.. new[] { first, ordered[ordered.Length / 2], ordered[^1] }.Distinct()];
        return sample.Zip(Gather(sample, isWhole: false, decode, reader), (key, evidence) => evidence.BearsOut(stated[key])
            && _readings.TrueForAll(reading => reading.Choice == 0 || evidence.RulesOut(reading.Frames[key]))).All(holds => holds);
    }

    private KeyEvidence[] Gather(int[] keys, bool isWhole, Func<Keyframe, Image> decode, InputReader reader)
    {
        SortedSet<int>[] nearby = Array.ConvertAll(keys, key => new SortedSet<int>(
            _readings.Where(reading => reading.Frames[key] != KeyReadings.None)
                .SelectMany(reading => KeyEvidence.Around(reading.Frames[key])).Where(IsInClip)));
        int[] numbers = isWhole ? [.. Enumerable.Range(0, _clip.FrameCount)] : [.. nearby.SelectMany(set => set).Distinct().Order()];
        using var frames = FrameCursors.Of(reader, _request.File(Target), _clip, numbers.LastOrDefault() + 1);
        frames.Expect(numbers.FirstOrDefault());
        KeyEvidence[] evidence =
            [.. keys.Select((key, i) => new KeyEvidence(new(decode(_keys[key]), _clip.Size, reader.Compute), nearby[i]))];
        foreach (int number in numbers)
        {
            var frame = new Outlines(frames.Read(number, 1).Single(), _clip.Size, reader.Compute);
            foreach (KeyEvidence key in evidence.Where(key => isWhole || key.Nearby.Contains(number)))
            {
                key.Compare(number, frame);
            }
        }

        return evidence;
    }

    private Verdict Judge(int key, KeyEvidence evidence)
    {
        string name = UserText.Quote(_keys[key].Name), doubt = "";
        if (IsUnnumbered(_keys[key]) && !evidence.IsRelated && _clip.FrameCount > 1 && !(evidence.IsPlain && _keys.Length == 1))
        {
            throw Needed($"the name of the key {name} has no frame number, and its outlines follow no frame's");
        }

        if (evidence.Rival() is { } rival)
        {
            doubt = $"the key {name} fits frames {Math.Min(rival, evidence.Best)} and {Math.Max(rival, evidence.Best)} alike";
        }
        else if (!SearchesWholeClip && !(IsTried(evidence.Best - 1) && IsTried(evidence.Best + 1)))
        {
            doubt = $"the key {name} was not painted on the frame that its name gives";
        }

        return new([.. _readings.Select(reading => evidence.RulesOut(reading.Frames[key]))], evidence.Best, doubt);

        bool IsTried(int frame) => !IsInClip(frame) || evidence.Nearby.Contains(frame);
    }

    private void RefuseDoubtfulNumber(int best, int[] objections)
    {
        Reading taken = _readings[best];
        Reading? rival = _readings.Where((_, i) => objections[i] == objections[best])
            .FirstOrDefault(reading => reading.Choice != taken.Choice && reading.Frames.All(IsInClip));
        if (rival is not null && objections[best] < _keys.Length)
        {
            int key = taken.Frames.AsSpan().CommonPrefixLength(rival.Frames);
            string numbers = string.Join(" or ", _names.NumbersOf(_keys[key].Name));
            throw Needed($"the name of the key {UserText.Quote(_keys[key].Name)} could mean frame {numbers}");
        }
    }

    private int FrameOf(int key, int reading, Verdict verdict)
    {
        if (!verdict.RulesOut[reading])
        {
            return _readings[reading].Frames[key];
        }

        if (verdict.Doubt.Length != 0)
        {
            throw Needed(verdict.Doubt);
        }

        return verdict.Best;
    }

    private void WarnOfMoves(int[] frames, Reading reading)
    {
        const int MostListed = 5;
        string[] moves =
        [
            .. _keys.Index().Where(key => frames[key.Index] != _readings[0].Frames[key.Index])
                .Select(key => $"{UserText.Quote(key.Item.Name)} is on frame {frames[key.Index]}"),
        ];
        if (moves.Length > 0)
        {
            string more = moves.Length > MostListed ? $", and {moves.Length - MostListed} more have moved" : "";
            string cause = reading.Manner is { } manner && frames.SequenceEqual(reading.Frames)
                ? $"The keys' numbers were {manner}"
                : "Keys were put on the frames that they were painted over";
            _request.Warn("keys_moved", Frame.Name, $"{cause}: {string.Join(", ", moves.Take(MostListed))}{more}.");
        }
    }

    /// <param name="RulesOut">For each reading, whether the key contradicts it.</param>
    /// <param name="Best">The frame that it fits best.</param>
    /// <param name="Doubt">Why that frame cannot be taken, or empty.</param>
    private sealed record Verdict(bool[] RulesOut, int Best, string Doubt);
}
