using System.Diagnostics;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Service.Tests.Harness;

/// <summary>A method whose result tells what it was given, and which is as slow, long or broken as a test asks.</summary>
internal sealed class ProbeMethod : Method
{
    private static readonly InputSpec Source =
        new("source", FileKinds.Text, "Any file.") { Required = false, Repeats = true, PartOfStyle = true };
    private static readonly InputSpec Target = new("target", FileKinds.Text, "Any file.") { Required = false };
    private static readonly NumberOption Weight = new("weight", null, 0, 10, "Numbers.") { Repeats = true };
    private static readonly TextOption Text = new("text", 100, "Words.");
    private static readonly NumberOption Seconds = new("seconds", 0, 0, 600, "How long each step takes.");
    private static readonly IntegerOption Parts = new("parts", 0, 0, 100, "How many parts, of ten frames each.");
    private static readonly BooleanOption Relay = new("relay", false, "Whether each part needs the next, and repeats its file.");
    private static readonly BooleanOption Long = new("long", false, "Whether it takes the long lane.");
    private static readonly NumberOption Claim = new("claim", 0, 0, 3600, "The seconds that it claims to need.");
    private static readonly IntegerOption Bytes = new("bytes", 0, 0, int.MaxValue, "The size of a second output, of seeded noise.");
    private static readonly ChoiceOption Fault =
        new("fault", null, ["damaged", "throw", "refuse", "fill", "crash"], "How the check or the work goes wrong.");
    private static readonly IntegerOption Megabytes = new("megabytes", 0, 0, int.MaxValue, "The memory that it claims to need.");
    private static readonly BooleanOption Warn = new("warn", false, "Whether it raises a warning when checked, and one when run.");
    private static readonly TextOption CheckStage = new("checkStage", 500, "A stage on which the check waits for its cue.");
    private static readonly TextOption Backstage = new("stage", 500, "The folder of a test's stage, where each step waits for its cue.");

    public static IReadOnlyList<Method> WithCatalog { get; } = [.. Catalog.Methods, new ProbeMethod()];

    public override string Name => "probe";

    public override string Summary => "Repeats what it was given.";

    public override IReadOnlyList<InputSpec> Inputs => [Source, Target];

    public override IReadOnlyList<OptionSpec> Options =>
        [Weight, Text, Seconds, Parts, Relay, Long, Claim, Bytes, Fault, Megabytes, Warn, Backstage, CheckStage, CommonOptions.Seed];

    public static byte[] Noise(int length, int seed)
    {
        byte[] noise = new byte[length];
        new Random(seed).NextBytes(noise);
        return noise;
    }

    public override JobPlan Plan(MethodRequest request, InputReader reader)
    {
        const double LongSeconds = 10;
        long bytes = (long)request.Get(Megabytes) << 20;
        double seconds = request.IsGiven(Claim) || !request.Get(Long) ? request.Get(Claim) : LongSeconds;
        int parts = request.Get(Parts);
        return new(new Estimate(Target.Name, Job: new(seconds, bytes), Check: new(0, bytes)))
        {
            PartShares = [.. Enumerable.Repeat(0.9 / parts, parts)],
            PartNeeds = Enumerable.Range(0, request.Get(Relay) ? parts - 1 : 0).ToDictionary(part => part, part => new[] { part + 1 }),
            Frames = parts == 0 ? null : parts * 10,
        };
    }

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) => new ProbeWork(plan, request, reader);

    private static void RunPart(MethodRequest request, int index, RunContext context)
    {
        Act(request, index, context);
        string? from = context.Given is [var given] ? File.ReadAllText(given.Path) : request.Files(Source).Select(Read).FirstOrDefault();
        File.WriteAllText(context.AddOutput("part", "txt"), $"part {index} of {from}");
    }

    private static void Finish(MethodRequest request, IEnumerable<IReadOnlyList<OutputFile>> partFiles, RunContext context)
    {
        string[] parts = [.. partFiles.Select(files => File.ReadAllText(files.Single().Path))];
        Act(request, request.Get(Parts), context);
        var echo = new Echo(
            [.. request.Files(Source).Select(Read)], [.. request.Files(Source).Select(file => file.FileName)],
            [.. request.List<double>(Weight)], request.Optional(Text), request.Seed, parts);
        File.WriteAllText(context.AddOutput(RunContext.Result, "json"), JsonSerializer.Serialize(echo, JsonSerializerOptions.Web));
        if (request.Get(Bytes) > 0)
        {
            File.WriteAllBytes(context.AddOutput("noise", "bin"), Noise(request.Get(Bytes), request.Seed));
        }
    }

    private static string Read(FormFile file) => File.ReadAllText(file.Path);

    private static void Guess(MethodRequest request, string code)
    {
        if (request.Get(Warn))
        {
            request.Warn(code, Source.Name, "It was guessed.");
        }
    }

    private static void Act(MethodRequest request, int index, RunContext context)
    {
        Guess(request, "while_running");
        if (request.Optional(Backstage) is { } stage)
        {
            Harness.Backstage.Perform(stage, index, context.Compute);
        }

        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < request.Get(Seconds); Thread.Sleep(10))
        {
            context.Compute.Report(clock.Elapsed.TotalSeconds / request.Get(Seconds));
        }

        switch (request.Optional(Fault))
        {
            case "throw":
                throw new InvalidOperationException("A secret of the worker.");
            case "refuse":
                throw new BadInputException("target", "is damaged after frame 7");
            case "fill":
                File.WriteAllBytes("/dev/full", new byte[1]);
                break;
            case "crash":
                Process.GetCurrentProcess().Kill();
                Thread.Sleep(Timeout.Infinite);
                break;
        }
    }

    private sealed class ProbeWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
    {
        public override JobPlan Check()
        {
            if (request.Optional(CheckStage) is { } stage)
            {
                Harness.Backstage.Perform(stage, 0, reader.Compute);
            }

            if (request.Optional(Fault) == "damaged")
            {
                throw new BadInputException(Target.Name, "is truncated");
            }

            Guess(request, "at_submission");
            return plan;
        }

        public override void Run(RunContext context)
        {
            List<IReadOnlyList<OutputFile>> parts = [];
            for (int part = 0; part < plan.PartShares.Count; part++)
            {
                string folder = Directory.CreateDirectory(Path.Combine(context.Folder, $"{part}")).FullName;
                var own = new RunContext(folder, context.Compute, context.Clock);
                RunPart(part, own);
                parts.Add(own.Outputs);
            }

            Join(parts, context);
        }

        public override void RunPart(int part, RunContext context) => ProbeMethod.RunPart(request, part, context);

        public override void Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, RunContext context) => Finish(request, parts, context);
    }
}

internal sealed record Echo(string[] Sources, string[] FileNames, double[] Weights, string? Text, int Seed, string[] Parts);
