namespace Likewise.StyleBlit;

/// <summary>Filters each channel apart, with its bias and activation. Beyond the input lie zeros.</summary>
internal sealed unsafe class DepthwiseConvolution : Layer
{
    private readonly int _size;
    private readonly int _stride;
    private readonly int _padding;

    // A pixel's worth of weights for each tap, then the biases and the slopes.
    private readonly AlignedFloats _weights;

    public DepthwiseConvolution(Tensor output, Tensor input, Filter filter)
        : base(output, input)
    {
        (_size, _stride, _padding) = (filter.Size, filter.Stride, Padding(input, output, filter.Size, filter.Stride));
        float[] weights = filter.Weights.ToFloats();
        _weights = new(((_size * _size) + 2) * output.Step);
        for (int tap = 0; tap < _size * _size; tap++)
        {
            weights.AsSpan(tap * output.Channels, output.Channels).CopyTo(_weights.Span[(tap * output.Step)..]);
        }

        filter.Biases.CopyTo(_weights.Span[(_size * _size * output.Step)..]);
        filter.Slopes.CopyTo(_weights.Span[(((_size * _size) + 1) * output.Step)..]);
    }

    public override int Cost => 2 * Output.Length * _size * _size;

    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        // The pixels whose filter lies wholly on the input.
        int side = Output.Side, first = (_padding + _stride - 1) / _stride, end = ((Inputs[0].Side + _padding - _size) / _stride) + 1;
        fixed (float* weights = _weights.Span)
        {
            for (int y = 0; y < side; y++)
            {
                for (int x = 0; x < side; x++)
                {
                    if (_size == 3 && x == first && y >= first && y < end)
                    {
                        RunInside(Corner(memory, x, y), weights, memory + Output.Origin + (((y * side) + x) * Output.Step), end - first);
                        x = end - 1;
                    }
                    else
                    {
                        RunPixel(memory, weights, x, y);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private float* Corner(float* memory, int x, int y) =>
        memory + Inputs[0].Origin + (((y * _stride) - _padding) * Inputs[0].RowStep) + (((x * _stride) - _padding) * Output.Step);

    [MethodImpl(Kernel.Hot)]
    private void RunInside(float* corner, float* weights, float* output, int count)
    {
        nint step = Output.Step, twoSteps = 2 * step, rowStep = Inputs[0].RowStep, advance = _stride * step;
        for (nint channel = 0; channel < step; channel += Vector<float>.Count)
        {
            float* at = weights + channel;
            Vector<float> w0 = Vector.Load(at), w1 = Vector.Load(at += step), w2 = Vector.Load(at += step);
            Vector<float> w3 = Vector.Load(at += step), w4 = Vector.Load(at += step), w5 = Vector.Load(at += step);
            Vector<float> w6 = Vector.Load(at += step), w7 = Vector.Load(at += step), w8 = Vector.Load(at += step);
            Vector<float> bias = Vector.Load(at += step), slope = Vector.Load(at + step);
            float* upper = corner + channel, result = output + channel;
            for (float* last = result + (count * step); result < last; upper += advance, result += step)
            {
                float* middle = upper + rowStep, lower = middle + rowStep;
                Vector<float> above = (Vector.Load(upper) * w0) + (Vector.Load(upper + step) * w1) + (Vector.Load(upper + twoSteps) * w2);
                Vector<float> level =
                    (Vector.Load(middle) * w3) + (Vector.Load(middle + step) * w4) + (Vector.Load(middle + twoSteps) * w5);
                Vector<float> below = (Vector.Load(lower) * w6) + (Vector.Load(lower + step) * w7) + (Vector.Load(lower + twoSteps) * w8);
                Rectify((bias + above) + (level + below), slope).Store(result);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void RunPixel(float* memory, float* weights, int x, int y)
    {
        int left = (x * _stride) - _padding, top = (y * _stride) - _padding, side = Inputs[0].Side;
        int firstColumn = Math.Max(0, -left), firstRow = Math.Max(0, -top), rows = Math.Min(_size, side - top) - firstRow;
        nint step = Output.Step, rowStep = Inputs[0].RowStep, weightRowStep = _size * step;
        nint length = (Math.Min(_size, side - left) - firstColumn) * step;
        float* corner = Corner(memory, x, y) + (firstRow * rowStep) + (firstColumn * step);
        float* firstWeights = weights + (firstRow * weightRowStep) + (firstColumn * step), biases = weights + (_size * weightRowStep);
        float* output = memory + Output.Origin + (((y * Output.Side) + x) * step);
        for (nint channel = 0; channel < step; channel += Vector<float>.Count)
        {
            Vector<float> sum = Vector.Load(biases + channel);
            float* row = corner + channel, rowWeights = firstWeights + channel;
            for (int i = 0; i < rows; i++, row += rowStep, rowWeights += weightRowStep)
            {
                Vector<float> rowSum = Vector.Load(row) * Vector.Load(rowWeights);
                for (nint at = step; at < length; at += step)
                {
                    rowSum += Vector.Load(row + at) * Vector.Load(rowWeights + at);
                }

                sum += rowSum;
            }

            Rectify(sum, Vector.Load(biases + step + channel)).Store(output + channel);
        }
    }
}
