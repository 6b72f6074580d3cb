using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Running;

/// <summary>Reads a request's files within the limits. Its time counts as decoding unless it enters another stage.</summary>
public sealed class InputReader(Limits limits, Compute compute, StageClock clock)
{
    /// <summary>What a picture takes while it is decoded: its pixels, and the decoder's own copy.</summary>
    public const long BytesPerDecodedPixel = 8;

    public Limits Limits => limits;

    public Compute Compute => compute;

    public StageClock Clock => clock;

    /// <summary>
    /// Whether the request has passed submission, so that a method may skip checks that decode files it does not yet need.
    /// </summary>
    public bool AlreadyChecked { get; init; }

    /// <summary>The request that is told of what reading has to guess.</summary>
    internal MethodRequest? Request { get; init; }

    internal IAllowance? Allowance { get; init; }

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
        compute.For(steps.Length, i =>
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
        return Array.Find(refusals, refusal => refusal is not null) is { } first ? throw first : results;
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
    public static Size RequireSearchable(FormFile file, Size size, int patchSize = 1) =>
        size.LongSide > FeatureMap.MaxSide ? throw Refusal(file, $"is {size}, but no side may exceed {FeatureMap.MaxSide} pixels")
        : size.ShortSide < patchSize ? throw Refusal(file, $"is {size}, smaller than one {patchSize}x{patchSize} patch")
        : size;

    /// <summary>Refuses a job whose memory, estimated from headers, is over the limit. It comes before anything is decoded.</summary>
    public void RequireMemory(string field, long estimatedBytes) => RequireMemory(field, estimatedBytes, estimatedBytes);

    /// <summary>The same for a job that needs less to be prepared than to be run, so that submission can check larger ones whole.</summary>
    public void RequireMemory(string field, long estimatedBytes, long preparingBytes)
    {
        if (estimatedBytes > limits.MaxJobMemoryBytes)
        {
            throw new BadInputException(
                field, $"the job would need about {estimatedBytes >> 20} MB of memory; the limit is {limits.MaxJobMemoryBytes >> 20} MB");
        }

        Allowance?.AllowMemory(estimatedBytes, preparingBytes);
    }

    /// <summary>
    /// Lets the service refuse a job for its time on one core, estimated from headers to within a few times. It comes before
    /// <see cref="RequireMemory(string, long)"/>, where the check of a large job may end.
    /// </summary>
    public void RequireTime(string field, double coreSeconds) => Allowance?.AllowWork(field, coreSeconds);
}
