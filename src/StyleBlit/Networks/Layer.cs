namespace Likewise.StyleBlit;

/// <summary>
/// One step of a network. A vector's lanes are always different channels, each summed in one order and without fused
/// multiplication, so the result is the same at every vector width and on every processor.
/// </summary>
internal abstract unsafe class Layer(Tensor output, params Tensor[] inputs)
{
    public Tensor Output => output;

    public Tensor[] Inputs => inputs;

    /// <summary>Roughly its multiplications.</summary>
    public virtual int Cost => 4 * output.Length;

    public abstract void Run(float* memory);

    /// <summary>Scales negative values: by 0 for ReLU, by a learned slope for PReLU, and by 1 for no activation.</summary>
    [MethodImpl(Kernel.Inline)]
    protected static Vector<float> Rectify(Vector<float> values, Vector<float> slopes) =>
        Vector.ConditionalSelect(Vector.LessThan(values, Vector<float>.Zero), values * slopes, values);

    /// <summary>The zeros before the first pixel under TensorFlow's "same" padding, which puts the odd one at the end.</summary>
    protected static int Padding(Tensor input, Tensor output, int size, int stride) =>
        Math.Max(0, ((output.Side - 1) * stride) + size - input.Side) / 2;
}

/// <summary>A convolution's weights as the file has them, with each output channel's bias and slope below zero.</summary>
internal sealed record Filter(int Size, int Stride, Halves Weights, float[] Biases, float[] Slopes);
