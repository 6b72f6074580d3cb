namespace Likewise.StyleBlit;

/// <summary>
/// A full convolution with its bias, shortcut and activation, four pixels and two vectors of channels at a time.
/// A filter may reach past its input only into a border.
/// </summary>
internal sealed unsafe class Convolution : Layer
{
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
        (_shortcut, _taps, _corners) = (shortcut, new nint[filter.Size * filter.Size * input.Channels], new int[output.PixelRoom]);
        int padding = Padding(input, output, filter.Size, filter.Stride);
        for (int tap = 0; tap < _taps.Length; tap++)
        {
            var (row, column) = Math.DivRem(tap / input.Channels, filter.Size);
            _taps[tap] = ((row - padding) * input.RowStep) + ((column - padding) * input.Step) + (tap % input.Channels);
        }

        for (int pixel = 0; pixel < output.Side * output.Side; pixel++)
        {
            _corners[pixel] = filter.Stride * ((pixel / output.Side * input.RowStep) + (pixel % output.Side * input.Step));
        }

        ReadOnlySpan<Half> weights = filter.Weights.Span;
        _blocks = new(output.Step * (_taps.Length + 2));
        for (int channel = 0; channel < output.Channels; channel++)
        {
            int first = channel & -BlockWidth, width = Math.Min(BlockWidth, output.Step - first);
            Span<float> column = _blocks.Span[((first * (_taps.Length + 2)) + channel - first)..];
            (column[0], column[(_taps.Length + 1) * width]) = (filter.Biases[channel], filter.Slopes[channel]);
            for (int tap = 0; tap < _taps.Length; tap++)
            {
                column[(tap + 1) * width] = (float)weights[(channel * _taps.Length) + tap];
            }
        }
    }

    public override int Cost => Output.Length * (_taps.Length + 4);

    private static int BlockWidth => 2 * Vector<float>.Count;

    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        nint shortcutStep = _shortcut?.Step ?? 0;
        fixed (float* blocks = _blocks.Span)
        fixed (nint* taps = _taps)
        fixed (int* corners = _corners)
        {
            for (int first = 0; first < _corners.Length; first += PixelsPerBatch)
            {
                int end = Math.Min(_corners.Length, first + PixelsPerBatch);
                for (int channel = 0; channel < Output.Step; channel += BlockWidth)
                {
                    float* block = blocks + (channel * (_taps.Length + 2));
                    var batch = new Batch(
                        memory + Inputs[0].Origin, corners + first, corners + end, taps, taps + _taps.Length,
                        memory + (_shortcut?.Origin ?? 0) + channel + (first * shortcutStep), shortcutStep, shortcutStep - channel,
                        memory + Output.Origin + channel + (first * Output.Step), Output.Step);
                    if (channel + BlockWidth > Output.Step)
                    {
                        RunBlock<OneVector>(batch, block);
                    }
                    else if (Vector512.IsHardwareAccelerated && BlockWidth == Vector512<float>.Count)
                    {
                        RunBlockIn512Bits(batch, block);
                    }
                    else
                    {
                        RunBlock<TwoVectors>(batch, block);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void RunBlock<TWidth>(in Batch batch, float* block)
        where TWidth : struct
    {
        bool isWide = typeof(TWidth) == typeof(TwoVectors);
        int lanes = Vector<float>.Count, width = isWide ? 2 * lanes : lanes;
        float* shortcut = batch.Shortcut, output = batch.Output;
        for (int* corner = batch.Corners; corner < batch.EndOfCorners; corner += Tensor.PixelGroup)
        {
            float* inA = batch.Input + corner[0], inB = batch.Input + corner[1], inC = batch.Input + corner[2],
                inD = batch.Input + corner[3];
            Vector<float> lowA = Vector.Load(block), lowB = lowA, lowC = lowA, lowD = lowA;
            Vector<float> highA = isWide ? Vector.Load(block + lanes) : default, highB = highA, highC = highA, highD = highA;
            float* weights = block + width;
            for (nint* tap = batch.Taps, end = batch.EndOfTaps; tap < end; tap++, weights += width)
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

            Finish(batch, lowA, lowB, lowC, lowD, batch.ShortcutWidth > 0, shortcut, weights, output);
            if (isWide)
            {
                Finish(batch, highA, highB, highC, highD, batch.ShortcutWidth > lanes, shortcut + lanes, weights + lanes, output + lanes);
            }

            shortcut += Tensor.PixelGroup * batch.ShortcutStep;
            output += Tensor.PixelGroup * batch.OutputStep;
        }
    }

    /// <summary>The same sums with both vectors in one. The runtime keeps its own vectors at 256 bits where there are wider ones.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void RunBlockIn512Bits(in Batch batch, float* block)
    {
        const int Width = 16, Half = Width / 2;
        float* shortcut = batch.Shortcut, output = batch.Output;
        for (int* corner = batch.Corners; corner < batch.EndOfCorners; corner += Tensor.PixelGroup)
        {
            float* inA = batch.Input + corner[0], inB = batch.Input + corner[1], inC = batch.Input + corner[2],
                inD = batch.Input + corner[3];
            Vector512<float> a = Vector512.Load(block), b = a, c = a, d = a;
            float* weights = block + Width;
            for (nint* tap = batch.Taps, end = batch.EndOfTaps; tap < end; tap++, weights += Width)
            {
                nint at = *tap;
                Vector512<float> weight = Vector512.Load(weights);
                a += weight * Vector512.Create(inA[at]);
                b += weight * Vector512.Create(inB[at]);
                c += weight * Vector512.Create(inC[at]);
                d += weight * Vector512.Create(inD[at]);
            }

            Finish(
                batch, a.GetLower().AsVector(), b.GetLower().AsVector(), c.GetLower().AsVector(), d.GetLower().AsVector(),
                batch.ShortcutWidth > 0, shortcut, weights, output);
            Finish(
                batch, a.GetUpper().AsVector(), b.GetUpper().AsVector(), c.GetUpper().AsVector(), d.GetUpper().AsVector(),
                batch.ShortcutWidth > Half, shortcut + Half, weights + Half, output + Half);
            shortcut += Tensor.PixelGroup * batch.ShortcutStep;
            output += Tensor.PixelGroup * batch.OutputStep;
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Finish(
        in Batch batch, Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d, bool hasShortcut, float* shortcut,
            float* slopes,
        float* output)
    {
        if (hasShortcut)
        {
            nint shortcutStep = batch.ShortcutStep;
            a += Vector.Load(shortcut);
            b += Vector.Load(shortcut += shortcutStep);
            c += Vector.Load(shortcut += shortcutStep);
            d += Vector.Load(shortcut + shortcutStep);
        }

        Vector<float> slope = Vector.Load(slopes);
        nint step = batch.OutputStep;
        Rectify(a, slope).Store(output);
        Rectify(b, slope).Store(output += step);
        Rectify(c, slope).Store(output += step);
        Rectify(d, slope).Store(output + step);
    }

    /// <summary>Some groups of pixels, for one block of channels. The shortcut's width is what it has from that block on.</summary>
    private readonly struct Batch(
        float* input, int* corners, int* endOfCorners, nint* taps, nint* endOfTaps, float* shortcut, nint shortcutStep, nint shortcutWidth,
        float* output, nint outputStep)
    {
        public float* Input => input;

        public int* Corners => corners;

        public int* EndOfCorners => endOfCorners;

        public nint* Taps => taps;

        public nint* EndOfTaps => endOfTaps;

        public float* Shortcut => shortcut;

        public nint ShortcutStep => shortcutStep;

        public nint ShortcutWidth => shortcutWidth;

        public float* Output => output;

        public nint OutputStep => outputStep;
    }

    private struct OneVector;

    private struct TwoVectors;
}
