using System.Collections.Concurrent;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Running;

/// <summary>Reads a request's files within the limits.</summary>
/// <param name="Limits">The largest inputs accepted.</param>
/// <param name="Compute">Reports no progress.</param>
/// <param name="Clock">The job's.</param>
/// <param name="Warn">Is told of what reading a file has to guess, on any thread.</param>
public sealed record InputReader(Limits Limits, Compute Compute, StageClock Clock, Action<FormFile, MediaWarning> Warn)
{
    internal RecentCache? Cache { get; init; }

    /// <summary>For a photo of a batch, what the jobs before it have made of their common example.</summary>
    internal ConcurrentDictionary<string, object>? Batch { get; init; }

    /// <summary>The clips that it has probed, by field, which go into the plan.</summary>
    internal Dictionary<string, ClipFacts> Probed { get; } = [];

    /// <summary>Reads a file, and names its field and file name in any fault that Media finds.</summary>
    public static T Read<T>(FormFile file, Func<string, T> read)
    {
        try
        {
            return read(file.Path);
        }
        catch (MediaException error)
        {
            throw Refusal(file, error.Message, error);
        }
    }

    public static BadInputException Refusal(FormFile file, string cause, Exception? inner = null) =>
        new(file.Field, file.FileName.Length == 0 ? cause : $"{cause} (file {UserText.Quote(file.FileName)})", inner);

    /// <summary>Runs steps side by side. Of several refusals, the first step's is reported. No step may use the clock.</summary>
    public T[] Together<T>(params Func<T>[] steps)
    {
        var results = new T[steps.Length];
        var refusals = new BadInputException?[steps.Length];
        Compute.For(steps.Length, i =>
        {
            try
            {
                results[i] = steps[i]();
            }
            catch (BadInputException refusal)
            {
                refusals[i] = refusal;
            }
        });
        if (Array.Find(refusals, refusal => refusal is not null) is { } first)
        {
            throw first;
        }

        return results;
    }

    /// <summary>Refuses a file that must align with another but has another shape. The same shape can be rescaled.</summary>
    public static void RequireShape(FormFile file, Size size, string otherName, Size other)
    {
        if (!size.HasShapeOf(other))
        {
            throw Refusal(file, $"is {size}, but must have the shape of {otherName}, which is {other}");
        }
    }

    /// <summary>Refuses a picture with a side longer than the patch search can address, or shorter than one patch.</summary>
    public static void RequireSearchable(FormFile file, Size size, int patchSize = 1)
    {
        if (size.LongSide > FeatureMap.MaxSide)
        {
            throw Refusal(file, $"is {size}, but no side may exceed {FeatureMap.MaxSide} pixels");
        }

        if (size.ShortSide < patchSize)
        {
            throw Refusal(file, $"is {size}, smaller than one {patchSize}x{patchSize} patch");
        }
    }

    /// <summary>A value that follows from the example and the options alone, which a batch makes for its first photo and keeps.</summary>
    internal T OncePerBatch<T>(string name, Func<T> make)
        where T : class => Batch is null ? make() : (T)Batch.GetOrAdd(name, _ => make());

    /// <summary>A value that is made when it is first needed, with the time counted as the stage.</summary>
    internal Lazy<T> Later<T>(Stage stage, Func<T> make) => new(() =>
    {
        using StageClock.Scope scope = Clock.Enter(stage);
        return make();
    });
}
