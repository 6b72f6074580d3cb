namespace Likewise.Cli.Tests;

public sealed class EbsynthCommandTests : IDisposable
{
    private const string Guide = " -guide @source.png @target.png", Ebsynth = "ebsynth -output @out.png -style @style.png";

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(Guide + " -backend cpu", "")]
    [InlineData(" -weight 3" + Guide + " -weight 2", "--style-weight 3 --weight 2")]
    [InlineData(Guide + " -weight 2" + Guide, "--source @source.png --target @target.png --weight 2 --weight 0.5")]
    [InlineData(Guide + " -patchsize 7 -patchsize 3 -uniformity 100 -extrapass3x3", "--patch-size 3 --uniformity 100 --extra-pass")]
    [InlineData(Guide + " -pyramidlevels 1 -searchvoteiters 2 -patchmatchiters 3 -stopthreshold 9",
        "--pyramid-levels 1 --votes 2 --passes 3 --stop-threshold 9")]
    public void Its_flags_are_the_guided_methods_options(string flags, string options) =>
        Assert.Equal(_bench.Pixels($"{GuidedCommandTests.Guided} {options}"), _bench.Pixels(Ebsynth + flags));

    [Fact]
    public void The_error_file_is_written_only_when_asked_for_and_is_high_where_the_source_has_no_such_label()
    {
        _bench.Draw("target.png", 45, 51, (_, y) => y < 25 ? 0xFF000000 : 0xFF404040);
        byte[] plain = _bench.Pixels(Ebsynth + Guide);
        Assert.DoesNotContain("out.bin", _bench.Files);

        Assert.Equal(plain, _bench.Pixels(Ebsynth + Guide + " -errorbin"));
        byte[] file = File.ReadAllBytes(_bench.PathOf("out.bin"));
        Assert.Equal((45 * 51, 8 + (4 * 45 * 51)), (BitConverter.ToInt64(file), file.Length));
        Assert.InRange(BitConverter.ToSingle(file, 8 + (4 * ((8 * 45) + 20))), 0, 25 * 20 * 20);
        Assert.InRange(BitConverter.ToSingle(file, 8 + (4 * ((42 * 45) + 20))), 25 * 64 * 63, 25 * 70 * 70);

        _bench.Pixels($"{GuidedCommandTests.Guided} --outputs error,costs");
        Assert.Equal(file, File.ReadAllBytes(_bench.PathOf("out.costs.bin")));
        Assert.InRange(_bench.Read("out.error.png")[20, 42, 0], 45, 50);
    }

    [Theory]
    [InlineData(Ebsynth, "-guide", "is required")]
    [InlineData(Ebsynth + " -guide @source.png", "-guide", "missing a value")]
    [InlineData(Ebsynth + " -guide @target.png @target.png", "-guide", "48x40")]
    [InlineData("ebsynth -weight 1", "-weight", "must follow")]
    [InlineData(Ebsynth + Guide + " -patchsize 4", "-patchsize", "not odd")]
    [InlineData(Ebsynth + Guide + " -backend cuda", "-backend", "runs on the CPU")]
    [InlineData(Ebsynth + Guide + " -speed 9", "-speed", "not one of ebsynth's flags")]
    public void A_refusal_names_ebsynths_flag(string line, string flag, string cause) => _bench.AssertRefused(line, flag, cause);
}
