using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Storage.Blobs;
using Likewise.Worker.Steps;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Runs each method once on a tiny picture while the worker is idle, so that no job's timings include compiling it.</summary>
internal sealed partial class WarmUp(IReadOnlyList<Method> methods, StepRunner runner, Scratch scratch, ILogger<WarmUp> logger)
    : BackgroundService
{
    private const int Side = 96;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        foreach (Method method in methods)
        {
            while (!runner.IsIdle)
            {
                await Task.Delay(250, stoppingToken);
            }

            try
            {
                Run(method, stoppingToken);
            }
            catch (Exception error)
            {
                // A method that needs a face or a video refuses the picture, and its first job compiles it.
                LogSkipped(method.Name, error.Message);
            }
        }
    }

    /// <summary>A ring, which passes for a guide, a glyph or a painting.</summary>
    private static Image Ring(bool painted)
    {
        var image = new Image(Side, Side, 3);
        for (int y = 0; y < Side; y++)
        {
            for (int x = 0; x < Side; x++)
            {
                int level = double.Hypot(x - (Side / 2), y - (Side / 2)) is > Side / 8 and < Side / 3 ? 255 : 0;
                for (int channel = 0; channel < 3; channel++)
                {
                    image[x, y, channel] = (byte)(painted ? (level / 2) + (((x * x) + (y * (7 + channel))) % 128) : level);
                }
            }
        }

        return image;
    }

    private void Run(Method method, CancellationToken cancellation)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        var files = new List<FormFile>();
        foreach (InputSpec input in method.Inputs.Where(input => input.Required || input.Name is "source" or "style" or "target"))
        {
            files.Add(new(input.Name, folder[input.Name], ""));
            ImageEncoder.Write(Ring(painted: input.Name == "style"), files[^1].Path, "png");
        }

        var warming = new MethodRunner(method, new([], files), new(), new Compute { Cancellation = cancellation });
        if (!warming.Work.IsLong)
        {
            warming.RunAll(folder["out"]);
        }
    }

    [LoggerMessage(LogLevel.Debug, "{Method} was not warmed up: {Reason}")]
    private partial void LogSkipped(string method, string reason);
}
