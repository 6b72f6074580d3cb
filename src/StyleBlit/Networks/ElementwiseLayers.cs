namespace Likewise.StyleBlit;

internal sealed unsafe class Sum(Tensor output, Tensor first, Tensor second) : Layer(output, first, second)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        float* result = memory + Output.Origin, left = memory + Inputs[0].Origin, right = memory + Inputs[1].Origin;
        for (nint at = 0, end = Output.Side * Output.RowStep; at < end; at += Vector<float>.Count)
        {
            (Vector.Load(left + at) + Vector.Load(right + at)).Store(result + at);
        }
    }
}

/// <summary>Multiplies every pixel by one pixel of gains.</summary>
internal sealed unsafe class ChannelGains(Tensor output, Tensor input, Tensor gains) : Layer(output, input, gains)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        float* result = memory + Output.Origin, values = memory + Inputs[0].Origin, factors = memory + Inputs[1].Origin;
        for (nint at = 0, end = Output.Side * Output.RowStep, step = Output.Step; at < end;)
        {
            for (nint channel = 0; channel < step; channel += Vector<float>.Count, at += Vector<float>.Count)
            {
                (Vector.Load(values + at) * Vector.Load(factors + channel)).Store(result + at);
            }
        }
    }
}

internal sealed unsafe class HardSwish(Tensor output, Tensor input) : Layer(output, input)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        float* result = memory + Output.Origin, values = memory + Inputs[0].Origin;
        for (nint at = 0, end = Output.Side * Output.RowStep; at < end; at += Vector<float>.Count)
        {
            Vector<float> value = Vector.Load(values + at);
            (value * Kernel.Saturate((value * (1f / 6)) + new Vector<float>(0.5f))).Store(result + at);
        }
    }
}

internal sealed unsafe class Sigmoid(Tensor output, Tensor input) : Layer(output, input)
{
    [MethodImpl(Kernel.Hot)]
    public override void Run(float* memory)
    {
        for (int at = 0, end = Output.Side * Output.RowStep; at < end; at++)
        {
            memory[Output.Origin + at] = Kernel.Sigmoid(memory[Inputs[0].Origin + at]);
        }
    }
}
