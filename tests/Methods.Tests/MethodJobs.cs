using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests;

/// <summary>Runs one method. A field is a file, a (name, image) pair, or a value written as "name=value".</summary>
public abstract class MethodJobs : Workshop
{
    protected abstract Method Method { get; }

    protected Limits JobLimits { get; set; } = new();

    protected Compute Compute { get; set; } = Compute.Default;

    protected RecentCache? Cache { get; set; }

    /// <summary>The options of the last job, as it settled them.</summary>
    protected IReadOnlyDictionary<string, object?> Options { get; private set; } = new Dictionary<string, object?>();

    /// <summary>The files that stand in for those which a test leaves out.</summary>
    protected abstract IEnumerable<FormFile> UsualFiles(Form given);

    protected FormFile Upload(string field, Image image, string format = "png") => new(field, Save(image, format), "upload");

    protected FormFile Upload(string field, string text) => new(field, Save(System.Text.Encoding.UTF8.GetBytes(text)), "upload");

    protected FormFile Upload(string field, Action<Stream> write)
    {
        using var content = new MemoryStream();
        write(content);
        return new(field, Save(content.ToArray()), "upload");
    }

    protected Submission Submit(params object[] fields)
    {
        IEnumerable<FormFile> pictures = fields.OfType<(string Field, Image Picture)>().Select(pair => Upload(pair.Field, pair.Picture));
        Form form = FormOf([.. fields.OfType<FormFile>(), .. pictures], fields.OfType<string>());
        form = form with { Files = [.. form.Files.UnionBy(UsualFiles(form), file => file.Field)] };
        var runner = new Submission(Method, form, JobLimits, Compute, Cache);
        Options = runner.Request.Options;
        return runner;
    }

    protected IReadOnlyList<OutputFile> Run(params object[] fields) => Submit(fields).RunAll(NewPath());

    protected Image Result(params object[] fields) => Decode(Run(fields)[0]);

    protected string Refusal(params object[] fields) => Assert.Throws<BadInputException>(() => Submit(fields)).Message;
}
