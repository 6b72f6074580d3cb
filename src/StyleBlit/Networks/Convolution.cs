namespace Likewise.StyleBlit;

/// <summary>
/// A full convolution with its bias, shortcut and activation, four pixels and two vectors of channels at a time.
/// A filter may reach past its input only into a border.
/// </summary>
internal sealed unsafe class Convolution : Layer
{
    private const int Pixels = 4;

    // So many pixels stay in the first cache while each block of weights passes over them.
    private const int PixelsPerBatch = 32;

    private readonly Tensor? _shortcut;
    private readonly nint[] _taps;
    private readonly int[] _corners;

    // For each block of channels: its biases, the weights of each tap, and its slopes.
    private readonly AlignedFloats _blocks;

    /// <param name="output">The result.</param>
    /// <param name="input">What is filtered.</param>
    /// <param name="shortcut">What is added before the activation. Channels that it lacks count as zero.</param>
    /// <param name="filter">Weights by output channel, row, column and input channel.</param>
    [MethodImpl(Kernel.Hot)]
    public Convolution(Tensor output, Tensor input, Tensor? shortcut, Filter filter)
        : base(output, shortcut is null ? [input] : [input, shortcut])
    {
        (_shortcut, _taps, _corners) = (shortcut, new nint[filter.Size * filter.Size * input.Channels], new int[output.Side * output.Side]);
        int padding = Padding(input, output, filter.Size, filter.Stride);
        for (int tap = 0; tap < _taps.Length; tap++)
        {
            var (row, column) = Math.DivRem(tap / input.Channels, filter.Size);
            _taps[tap] = ((row - padding) * input.RowStep) + ((column - padding) * input.Step) + (tap % input.Channels);
        }

        for (int pixel = 0; pixel < _corners.Length; pixel++)
        {
            _corners[pixel] = filter.Stride * ((pixel / output.Side * input.RowStep) + (pixel % output.Side * input.Step));
        }

        _blocks = new(output.Step * (_taps.Length + 2));
        for (int channel = 0; channel < output.Channels; channel++)
        {
            int first = channel & -BlockWidth, width = Math.Min(BlockWidth, output.Step - first);
            Span<float> column = _blocks.Span[((first * (_taps.Length + 2)) + channel - first)..];
            (column[0], column[(_taps.Length + 1) * width]) = (filter.Biases[channel], filter.Slopes[channel]);
            for (int tap = 0; tap < _taps.Length; tap++)
            {
                column[(tap + 1) * width] = filter.Weights[(channel * _taps.Length) + tap];
            }
        }
    }

    public override int Cost => Output.Length * (_taps.Length + 4);

    private static int BlockWidth => 2 * Vector<float>.Count;

    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        fixed (float* blocks = _blocks.Span)
        {
            for (int first = 0; first < _corners.Length; first += PixelsPerBatch)
            {
                int end = Math.Min(_corners.Length, first + PixelsPerBatch);
                for (int channel = 0; channel < Output.Step; channel += BlockWidth)
                {
                    float* block = blocks + (channel * (_taps.Length + 2));
                    if (channel + BlockWidth <= Output.Step)
                    {
                        RunBlock<TwoVectors>(memory, block, channel, first, end);
                    }
                    else
                    {
                        RunBlock<OneVector>(memory, block, channel, first, end);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void RunBlock<TWidth>(float* memory, float* block, int channel, int first, int end)
        where TWidth : struct
    {
        bool isWide = typeof(TWidth) == typeof(TwoVectors);
        int lanes = Vector<float>.Count, width = isWide ? 2 * lanes : lanes, shortcutWidth = (_shortcut?.Step ?? 0) - channel;
        nint step = Output.Step, shortcutStep = _shortcut?.Step ?? 0;
        float* input = memory + Inputs[0].Origin, output = memory + Output.Origin + channel;
        float* shortcut = memory + (_shortcut?.Origin ?? 0) + channel;
        fixed (nint* taps = _taps)
        fixed (int* corners = _corners)
        {
            nint* lastTap = taps + _taps.Length;
            for (nint a = first, last = end - 1; a <= last; a += Pixels)
            {
                // Past the end, the last pixel is simply made again.
                nint b = Math.Min(a + 1, last), c = Math.Min(a + 2, last), d = Math.Min(a + 3, last);
                float* inA = input + corners[a], inB = input + corners[b], inC = input + corners[c], inD = input + corners[d];
                Vector<float> lowA = Vector.Load(block), lowB = lowA, lowC = lowA, lowD = lowA;
                Vector<float> highA = isWide ? Vector.Load(block + lanes) : default, highB = highA, highC = highA, highD = highA;
                float* weights = block + width;
                for (nint* tap = taps; tap < lastTap; tap++, weights += width)
                {
                    nint at = *tap;
                    Vector<float> low = Vector.Load(weights), high = isWide ? Vector.Load(weights + lanes) : default;
                    Vector<float> valueA = new(inA[at]), valueB = new(inB[at]), valueC = new(inC[at]), valueD = new(inD[at]);
                    lowA += low * valueA;
                    lowB += low * valueB;
                    lowC += low * valueC;
                    lowD += low * valueD;
                    if (isWide)
                    {
                        highA += high * valueA;
                        highB += high * valueB;
                        highC += high * valueC;
                        highD += high * valueD;
                    }
                }

                Finish(lowA, shortcutWidth > 0, shortcut + (a * shortcutStep), weights, output + (a * step));
                Finish(lowB, shortcutWidth > 0, shortcut + (b * shortcutStep), weights, output + (b * step));
                Finish(lowC, shortcutWidth > 0, shortcut + (c * shortcutStep), weights, output + (c * step));
                Finish(lowD, shortcutWidth > 0, shortcut + (d * shortcutStep), weights, output + (d * step));
                if (isWide)
                {
                    float* highShortcut = shortcut + lanes, highOutput = output + lanes;
                    Finish(highA, shortcutWidth > lanes, highShortcut + (a * shortcutStep), weights + lanes, highOutput + (a * step));
                    Finish(highB, shortcutWidth > lanes, highShortcut + (b * shortcutStep), weights + lanes, highOutput + (b * step));
                    Finish(highC, shortcutWidth > lanes, highShortcut + (c * shortcutStep), weights + lanes, highOutput + (c * step));
                    Finish(highD, shortcutWidth > lanes, highShortcut + (d * shortcutStep), weights + lanes, highOutput + (d * step));
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Finish(Vector<float> sums, bool hasShortcut, float* shortcut, float* slopes, float* output) =>
        Rectify(hasShortcut ? sums + Vector.Load(shortcut) : sums, Vector.Load(slopes)).Store(output);

    private struct OneVector;

    private struct TwoVectors;
}
