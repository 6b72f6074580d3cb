using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Cli;

/// <summary>Runs a method in this process. All work happens in a scratch folder, so a failure leaves nothing behind.</summary>
internal sealed class LocalJob(Terminal terminal, int threads, CancellationToken cancellation) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public string Folder => _scratch.Path;

    public IEarlierWork? Earlier { get; init; }

    /// <summary>Loads the method's code while the arguments and files are read.</summary>
    public static void WarmUp(Method method)
    {
        if (Environment.ProcessorCount > 1)
        {
            ThreadPool.QueueUserWorkItem(_ => method.WarmUp());
        }
    }

    /// <summary>Checks that the file can be read. A pipe is copied, since decoders read more than once.</summary>
    public FormFile Open(string field, string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                field, $"{UserText.QuotePath(path)} {(Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}");
        }

        try
        {
            using FileStream content = File.OpenRead(path);
            if (content.CanSeek)
            {
                return new(field, Path.GetFullPath(path), Path.GetFileName(path));
            }

            using FileStream copy = File.Create(Path.Combine(Folder, Path.GetRandomFileName()));
            content.CopyTo(copy);
            return new(field, copy.Name, Path.GetFileName(path));
        }
        catch (UnauthorizedAccessException error)
        {
            throw new BadInputException(field, $"{UserText.QuotePath(path)} may not be read", error);
        }
    }

    /// <summary>The flags that are left, as a method's files and values.</summary>
    public Form FormOf(Method method, Flags flags)
    {
        List<FormValue> values = [];
        List<FormFile> files = [];
        foreach (var (name, value) in flags.Rest)
        {
            if (method.Inputs.Any(input => input.Name == name))
            {
                files.Add(Open(name, value));
            }
            else
            {
                values.Add(new(name, value));
            }
        }

        return new(values, files);
    }

    public JobReport Run(Method method, Form form, Destination destination)
    {
        JobReport report = RunWithProgress(method, form, destination);
        terminal.Warn(report.Request.Warnings);
        return report;
    }

    public void Dispose() => _scratch.Dispose();

    private JobReport RunWithProgress(Method method, Form form, Destination destination)
    {
        destination.RefuseToOverwrite(form.Files);
        using var bar = new ProgressBar(terminal);
        var compute = new Compute { Threads = threads, Cancellation = cancellation, Progress = bar.Report };
        var runner = new MethodRunner(method, form, EnvironmentLimits.Read(), compute) { Earlier = Earlier };
        bar.Frames = runner.Work.Frames;
        var written = destination.Receive(runner.RunAll(Path.Combine(Folder, "outputs")));
        return new(runner.Request, written, runner.Timings);
    }
}
