namespace Likewise.StyleBlit;

/// <summary>The largest of each 2x2 pixels.</summary>
internal sealed unsafe class MaxPool(Tensor output, Tensor input) : Layer(output, input)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        nint step = Output.Step, rowStep = Inputs[0].RowStep, side = Output.Side;
        float* result = memory + Output.Origin;
        for (nint y = 0; y < side; y++)
        {
            float* at = memory + Inputs[0].Origin + (2 * y * rowStep);
            for (nint x = 0; x < side; x++, at += step)
            {
                for (float* end = at + step; at < end; at += Vector<float>.Count, result += Vector<float>.Count)
                {
                    Kernel.Max(
                        Kernel.Max(Vector.Load(at), Vector.Load(at + step)),
                        Kernel.Max(Vector.Load(at + rowStep), Vector.Load(at + rowStep + step))).Store(result);
                }
            }
        }
    }
}

/// <summary>The mean of all pixels.</summary>
internal sealed unsafe class GlobalAverage(Tensor output, Tensor input) : Layer(output, input)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        nint step = Output.Step, rowStep = Inputs[0].RowStep, side = Inputs[0].Side;
        float* sums = memory + Output.Origin, row = memory + Inputs[0].Origin;
        new Span<float>(sums, Output.Step).Clear();
        for (nint y = 0; y < side; y++, row += rowStep)
        {
            for (nint channel = 0; channel < step; channel += Vector<float>.Count)
            {
                Vector<float> sum = default;
                for (nint at = channel; at < rowStep; at += step)
                {
                    sum += Vector.Load(row + at);
                }

                (Vector.Load(sums + channel) + (sum * (1f / (side * side)))).Store(sums + channel);
            }
        }
    }
}

/// <summary>Bilinear enlargement to twice the side, between the pixels' centres.</summary>
internal sealed unsafe class Doubling(Tensor output, Tensor input) : Layer(output, input)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        nint step = Output.Step, rowStep = Inputs[0].RowStep;
        int side = Inputs[0].Side;
        for (int y = 0; y < Output.Side; y++)
        {
            float* near = memory + Inputs[0].Origin + (y / 2 * rowStep);
            float* far = memory + Inputs[0].Origin + (Math.Clamp((y / 2) + (y % 2 * 2) - 1, 0, side - 1) * rowStep);
            for (nint channel = 0; channel < step; channel += Vector<float>.Count)
            {
                float* result = memory + Output.Origin + (y * Output.RowStep) + channel;
                Vector<float> left = Mix(Vector.Load(near + channel), Vector.Load(far + channel));
                left.Store(result);
                result += step;
                for (nint at = channel + step; at < rowStep; at += step, result += 2 * step)
                {
                    Vector<float> right = Mix(Vector.Load(near + at), Vector.Load(far + at));
                    Mix(left, right).Store(result);
                    Mix(right, left).Store(result + step);
                    left = right;
                }

                left.Store(result);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector<float> Mix(Vector<float> near, Vector<float> far) => (near * 0.75f) + (far * 0.25f);
}
