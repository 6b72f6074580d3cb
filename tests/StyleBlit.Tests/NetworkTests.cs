namespace Likewise.StyleBlit.Tests;

/// <summary>The layers against their definitions, at channel counts on both sides of every vector width.</summary>
public class NetworkTests
{
    private static readonly int[] ChannelCounts = [1, 3, 4, 7, 8, 12, 17, 33];

    private readonly Random _random = new(5);
    private readonly float[] _memory = new float[1 << 16];
    private int _used;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 2)]
    [InlineData(5, 2)]
    public void A_convolution_adds_its_bias_and_a_narrower_shortcut_before_its_activation(int size, int stride)
    {
        foreach (int channels in ChannelCounts)
        {
            _used = 0;
            Tensor input = Random(new(10 * stride / 2, 3, 4, border: 2)), shortcut = Random(new(5, (channels + 1) / 2));
            Tensor output = Random(new(5, channels));
            Filter filter = RandomFilter(size, stride, channels, size * size * 3 * channels);

            AssertComputes(new Convolution(output, input, shortcut, filter), (x, y, channel) => Activate(
                filter, channel, At(shortcut, x, y, channel) + Enumerable.Range(0, size * size * 3).Sum(tap =>
                    (double)filter.Weights.Span[(channel * size * size * 3) + tap] * Under(input, filter, x, y, tap / 3, tap % 3))));
        }
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(3, 2)]
    [InlineData(5, 1)]
    [InlineData(5, 2)]
    public void A_depthwise_convolution_filters_each_channel_with_zeros_beyond_the_edge(int size, int stride)
    {
        foreach (int channels in ChannelCounts)
        {
            _used = 0;
            Tensor input = Random(new(6 * stride, channels)), output = Random(new(6, channels));
            Filter filter = RandomFilter(size, stride, channels, size * size * channels);

            AssertComputes(new DepthwiseConvolution(output, input, filter), (x, y, channel) => Activate(
                filter, channel, Enumerable.Range(0, size * size).Sum(
                    tap => (double)filter.Weights.Span[(tap * channels) + channel] * Under(input, filter, x, y, tap, channel))));
        }
    }

    [Fact]
    public void The_layers_without_weights_follow_their_formulas()
    {
        foreach (int channels in ChannelCounts)
        {
            _used = 0;
            Tensor input = Random(new(4, channels)), other = Random(new(4, channels)), gains = Random(new(1, channels));
            Tensor Output(int side) => Random(new(side, channels));
            double Near(int place, int step) => Math.Clamp((place / 2) + (step * ((place % 2 * 2) - 1)), 0, 3);

            AssertComputes(new Sum(Output(4), input, other), (x, y, c) => At(input, x, y, c) + At(other, x, y, c));
            AssertComputes(new ChannelGains(Output(4), input, gains), (x, y, c) => At(input, x, y, c) * At(gains, 0, 0, c));
            AssertComputes(new HardSwish(Output(4), input), (x, y, c) => At(input, x, y, c) * Math.Clamp(At(input, x, y, c) + 3, 0, 6) / 6);
            AssertComputes(new Sigmoid(Output(4), input), (x, y, c) => 1 / (1 + Math.Exp(-At(input, x, y, c))));
            AssertComputes(
                new GlobalAverage(Output(1), input), (_, _, c) => Enumerable.Range(0, 16).Average(i => At(input, i % 4, i / 4, c)));
            AssertComputes(new MaxPool(Output(2), input), (x, y, c) =>
                Enumerable.Range(0, 4).Max(i => At(input, (2 * x) + (i % 2), (2 * y) + (i / 2), c)));
            AssertComputes(new Doubling(Output(8), input), (x, y, c) => Enumerable.Range(0, 4).Sum(i =>
                (3 - (i % 2 * 2)) * (3 - (i / 2 * 2)) * At(input, (int)Near(x, i % 2), (int)Near(y, i / 2), c) / 16));
        }
    }

    [Fact]
    public void A_run_in_parts_gives_what_a_run_at_once_does()
    {
        Picture photo = Faces.Photo(128, 128, Faces.At(64, 55, 30));
        float[] Scores(int pace)
        {
            var run = new NetworkRun(BuiltInModels.NearFaces);
            run.Sample(photo.Frame, Similarity.Identity);
            run.Expose(black: -1, subject: 1, leastLuma: 0);
            int calls = 1;
            for (; !run.Advance(pace); calls++)
            {
            }

            Assert.Equal(pace == int.MaxValue, calls == 1);
            return [.. Enumerable.Range(0, 64).SelectMany(cell => run.Read(run.Output(3), cell).ToArray())];
        }

        Assert.Equal(Scores(int.MaxValue), Scores(1_000_000));
    }

    private static double Activate(Filter filter, int channel, double sum) =>
        (sum += filter.Biases[channel]) < 0 ? sum * filter.Slopes[channel] : sum;

    private static Halves AsHalves(float[] values) => new(values.SelectMany(value => BitConverter.GetBytes((Half)value)).ToArray());

    /// <summary>The input under one tap of a filter. "Same" padding puts the odd zero at the end.</summary>
    private double Under(Tensor input, Filter filter, int x, int y, int tap, int channel)
    {
        int before = (filter.Size - filter.Stride) / 2;
        return At(input, (x * filter.Stride) + (tap % filter.Size) - before, (y * filter.Stride) + (tap / filter.Size) - before, channel);
    }

    private double At(Tensor tensor, int x, int y, int channel) =>
        (uint)x < tensor.Side && (uint)y < tensor.Side && channel < tensor.Channels
            ? _memory[tensor.Origin + (y * tensor.RowStep) + (x * tensor.Step) + channel]
            : 0;

    private float[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => (8 * _random.NextSingle()) - 4)];

    private Filter RandomFilter(int size, int stride, int channels, int weights) =>
        new(size, stride, AsHalves(Values(weights)), Values(channels), Values(channels));

    private Tensor Random(Tensor tensor)
    {
        (tensor.Start, _used) = (_used, _used + tensor.Length);
        _memory.AsSpan(tensor.Start, tensor.Length).Clear();
        for (int pixel = 0; pixel < tensor.Side * tensor.Side; pixel++)
        {
            Values(tensor.Channels).CopyTo(
                _memory, tensor.Origin + (pixel / tensor.Side * tensor.RowStep) + (pixel % tensor.Side * tensor.Step));
        }

        return tensor;
    }

    private unsafe void AssertComputes(Layer layer, Func<int, int, int, double> expected)
    {
        fixed (float* memory = _memory)
        {
            layer.Run(memory);
        }

        Tensor output = layer.Output;
        for (int i = 0; i < output.Side * output.Side * output.Channels; i++)
        {
            var (x, y, channel) = (i / output.Channels % output.Side, i / output.Channels / output.Side, i % output.Channels);
            Assert.Equal(expected(x, y, channel), At(output, x, y, channel), tolerance: 1e-3);
        }
    }
}
