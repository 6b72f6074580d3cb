using System.Security.Cryptography;
using Likewise.Contracts;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Text;

/// <summary>What a step made, which may serve a later request.</summary>
internal interface IKept
{
    long Bytes { get; }
}

/// <summary>
/// Steps of a request that an earlier one may have done already. A key holds all that a step reads, with files by their content, so
/// a kept result is the one that the step would give. Without a cache or a key, the step just runs.
/// </summary>
internal sealed class KeptWork(RecentCache? cache, MethodRequest request)
{
    /// <summary>Adds files and options to the key of the step before. Null where nothing can be kept.</summary>
    public string? Key(string? before, IEnumerable<InputSpec> inputs, IEnumerable<OptionSpec> options)
    {
        if (cache is null || before is null)
        {
            return null;
        }

        FormFile[] files = [.. inputs.SelectMany(request.Files)];
        if (files.Any(file => new FileInfo(file.Path).Length > cache.MaxBytes))
        {
            return null;
        }

        // A file's name is in the warnings about it.
        IEnumerable<string> parts = files.Select(file => $"{file.Field} {HashOf(file.Path)} {file.FileName}")
            .Concat(options.Select(option => FormattableString.Invariant($"{option.Name} {request.Options[option.Name]}")));
        return before + string.Concat(parts.Select(part => $"|{part.Length}:{part}"));
    }

    /// <summary>A step's result. The request gets the warnings and settled options that came with it.</summary>
    public T Get<T>(string? key, Func<T> step)
        where T : IKept
    {
        if (cache is null || key is null)
        {
            return step();
        }

        if (cache.Find<Outcome>(key) is { } known)
        {
            known.Warnings.ForEach(warning => request.Warn(warning.Code, warning.Field, warning.Message));
            known.Settled.ForEach(settled => request.Settle(settled.Option, settled.Value));
            return (T)known.Result;
        }

        (IReadOnlyList<JobWarning> warned, Dictionary<string, object?> given) = (request.Warnings, request.Options.ToDictionary());
        T result = step();
        IEnumerable<Setting> settled = request.Method.Options.Where(option => !Equals(given[option.Name], request.Options[option.Name]))
            .Select(option => new Setting(option, request.Options[option.Name]!));
        cache.Keep(key, new Outcome(result, [.. request.Warnings.Except(warned)], [.. settled]),
            result.Bytes + (sizeof(char) * key.Length));
        return result;
    }

    public void Forget(string? key)
    {
        if (key is not null)
        {
            cache?.Forget(key);
        }
    }

    private static string HashOf(string path)
    {
        using FileStream content = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(content));
    }

    private sealed record Setting(OptionSpec Option, object Value);

    private sealed record Outcome(IKept Result, List<JobWarning> Warnings, List<Setting> Settled);
}
