using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.People;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;
using static Likewise.Methods.Masks.LayerFields;

namespace Likewise.Methods.Masks;

/// <summary>Where paint may go on a photo or a clip, and what lies under it. A request need not have either.</summary>
internal sealed class Layers
{
    /// <summary>So many frames, spread over a clip, are looked at before it is said to have nobody in it.</summary>
    private const int PersonSamples = 12;

    private const double SecondsToFindPeople = 0.03;

    private readonly InputReader _reader;
    private readonly string? _word;
    private readonly PersonMatte? _people;
    private readonly LayerFile? _mask;
    private readonly LayerFile? _under;

    /// <summary>Decodes the layers that are pictures, for a target of this size.</summary>
    public Layers(MethodRequest request, InputReader reader, JobPlan plan, Size size)
    {
        (_reader, _word) = (reader, request.Word(Mask));
        _people = _word is null ? null : new(size);
        _mask = Read(Mask, file => reader.Guide(file), picture => MaskPicture.Coverage(picture, size, reader.Compute));
        _under = Read(Under, reader.Picture, picture => Fill(picture, size, reader.Compute));

        LayerFile? Read(Specs.InputSpec input, Func<FormFile, Image> decode, Func<Image, Image> fit)
        {
            if (request.OptionalFile(input) is not { } file)
            {
                return null;
            }

            Clip? clip = reader.Reopen(file, plan);
            return new(file, clip is null ? fit(decode(file)) : null, clip, fit);
        }
    }

    /// <summary>Holds a photo's layers to it by their headers, and returns what they cost.</summary>
    public static Cost Measure(MethodRequest request, InputReader reader, Size photo)
    {
        Cost under = request.OptionalFile(Under) is { } picture ? reader.Inspect(picture).Decoding : default;
        return reader.MeasureAligned(request.OptionalFile(Mask), "the target", photo) + under + CostOfPeople(request, photo, frames: 1);
    }

    /// <summary>The same for a clip. It is the most that checking them costs, and reading them once.</summary>
    public static Cost Measure(MethodRequest request, InputReader reader, Clip target)
    {
        Cost cost = CostOfPeople(request, target.Size, Math.Min(PersonSamples, target.FrameCount));
        if (request.OptionalFile(Mask) is { } mask)
        {
            cost += MeasureMask(mask, reader, target);
        }

        if (request.OptionalFile(Under) is { } under)
        {
            cost += reader.IsClip(under) ? Probe(under, reader, target).CostToRead(target.FrameCount) : reader.Inspect(under).Decoding;
        }

        return cost;
    }

    /// <summary>What <c>person</c> or <c>scene</c> adds to so many frames.</summary>
    public static Cost CostOfPeople(MethodRequest request, Size size, int frames) =>
        request.Word(Mask) is null ? default : new(SecondsToFindPeople * frames, PersonMatte.EstimateMemory(size));

    /// <summary>A photo with its layers, ready for <see cref="ClipFrame.Lay"/>.</summary>
    /// <exception cref="BadInputException">The mask is empty, or nobody is found.</exception>
    public ClipFrame On(Image photo)
    {
        RequireSomeWhite();
        Image? people = _people?.Find(photo, _reader.Compute);
        if (people is not null && PixelMask.IsEmpty(people))
        {
            throw Nobody();
        }

        return new(photo, people is null ? _mask?.Still : AsAsked(people)) { Under = _under?.Still };
    }

    /// <summary>Refuses a clip's mask if it is empty, or if nobody is found.</summary>
    public void Check(FormFile file, Clip target)
    {
        RequireSomeWhite();
        if (_people is null)
        {
            return;
        }

        using var frames = FrameCursors.Of(_reader, file, target);
        int samples = Math.Min(PersonSamples, target.FrameCount);
        if (Enumerable.Range(0, samples).SelectMany(i => frames.Read(i * target.FrameCount / samples, 1))
            .All(frame => PixelMask.IsEmpty(_people.Find(frame, _reader.Compute))))
        {
            throw Nobody();
        }
    }

    /// <summary>Starts reading the layers of a clip's frames.</summary>
    public LayeredFrames Open(Clip target, RunContext context) =>
        new(target, _mask, _under, _people is null ? null : frame => AsAsked(_people.Find(frame, context.Compute)), context);

    private static Cost MeasureMask(FormFile file, InputReader reader, Clip target)
    {
        if (!reader.IsClip(file))
        {
            StillHeader still = reader.Inspect(file);
            InputReader.RequireShape(file, still.Size, "the target", target.SizeFor(still.Size));
            return still.Decoding;
        }

        Clip clip = Probe(file, reader, target);
        InputReader.RequireShape(file, clip.Size, "the target", target.SizeFor(clip.Size));
        if (clip.FrameCount != target.FrameCount)
        {
            throw InputReader.Refusal(
                file, $"has {clip.FrameCount} frames, but must have as many as the target, which has {target.FrameCount}");
        }

        return clip.CostToRead(clip.FrameCount);
    }

    // A zip has no timing of its own, so it plays at the target's rate.
    private static Clip Probe(FormFile file, InputReader reader, Clip target) =>
        reader.Clip(file, target.FrameCount / target.Timeline.Seconds);

    /// <summary>The largest part around the middle that has the frame's shape, at the frame's size.</summary>
    private static Image Fill(Image picture, Size size, Compute compute)
    {
        Size part = size.Scaled(Math.Min((double)picture.Width / size.Width, (double)picture.Height / size.Height));
        Image middle = picture.Crop((picture.Width - part.Width) / 2, (picture.Height - part.Height) / 2, part);
        return Resampler.ResizePicture(middle, size, compute);
    }

    private BadInputException Nobody() =>
        new(Mask.Name, $"is {_word}, but nobody was found in the target. For a small or distant figure, give a mask as a file");

    private Image AsAsked(Image people)
    {
        if (_word == Scene)
        {
            foreach (ref byte coverage in people.Pixels.AsSpan())
            {
                coverage = (byte)~coverage;
            }
        }

        return people;
    }

    private void RequireSomeWhite()
    {
        if (_mask is not null && IsEmpty(_mask))
        {
            throw InputReader.Refusal(_mask.File, "is empty: it must be white where paint may go");
        }
    }

    private bool IsEmpty(LayerFile mask)
    {
        if (mask.Clip is not { } clip)
        {
            return PixelMask.IsEmpty(mask.Still!);
        }

        using var frames = FrameCursors.Of(_reader, mask.File, clip);
        return frames.Read(0, clip.FrameCount).All(frame => PixelMask.IsEmpty(mask.Fit(frame)));
    }
}

/// <summary>A layer's file, which holds one picture for every frame or a clip of them.</summary>
/// <param name="File">The file.</param>
/// <param name="Still">The picture, fitted.</param>
/// <param name="Clip">The clip.</param>
/// <param name="Fit">Makes a new image, which suits the target, of a frame.</param>
internal sealed record LayerFile(FormFile File, Image? Still, Clip? Clip, Func<Image, Image> Fit);
