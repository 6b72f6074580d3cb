using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>The memory in which one thread runs a network, at once or a part in each frame.</summary>
internal sealed class NetworkRun(Network network)
{
    // Beyond these, exposure would bring out little but noise.
    private const float NarrowestRange = 24;
    private const float MostGain = 8;

    private readonly AlignedFloats _memory = new(network.Length);
    private int _nextLayer;

    public int Side => network.Input.Side;

    public int OutputCount => network.Outputs.Length;

    /// <summary>Fills the input with a square of the frame, as colours from 0 to 255, and starts the run again.</summary>
    public void Sample(in ReadOnlyFrame frame, Affine inputToUpright)
    {
        Affine toStored = inputToUpright.Then(frame.Layout.UprightToStored);
        for (int y = 0; y < Side; y++)
        {
            frame.SampleColors(toStored, y, InputRow(y));
        }

        _nextLayer = 0;
    }

    /// <summary>
    /// Brings the input to the range that the network was trained on. A dim picture is stretched, and a dark subject lifted.
    /// </summary>
    /// <param name="black">The network's value for black: 0 or -1. White is 1.</param>
    /// <param name="subject">The share of the side, in the middle, by which darkness is judged.</param>
    /// <param name="leastLuma">A subject that is darker, from 0 to 1, is lifted to this.</param>
    [MethodImpl(Kernel.Hot)]
    public void Expose(float black, float subject, float leastLuma)
    {
        var (darkest, lightest, mean) = Measure(subject);
        float stretch = 1 / Math.Max(NarrowestRange, lightest - darkest), luma = Math.Max(0.01f, (mean - darkest) * stretch);

        // The curve multiplies the shadows by the gain, and leaves white as it is.
        float gain = luma >= leastLuma ? 1 : Math.Min(MostGain, leastLuma * (1 - luma) / (luma * (1 - leastLuma)));
        for (int y = 0; y < Side; y++)
        {
            foreach (ref Vector<float> colors in MemoryMarshal.Cast<Vector4, Vector<float>>(InputRow(y)))
            {
                Vector<float> values = Kernel.Saturate((colors - new Vector<float>(darkest)) * stretch);
                colors = new Vector<float>(black) + (values * ((1 - black) * gain) / (Vector<float>.One + (values * (gain - 1))));
            }
        }
    }

    /// <summary>Runs layers for about the given number of multiplications, and says whether the outputs are ready.</summary>
    public unsafe bool Advance(int multiplications = int.MaxValue)
    {
        fixed (float* memory = _memory.Span)
        {
            for (; _nextLayer < network.Layers.Count && multiplications > 0; _nextLayer++)
            {
                network.Layers[_nextLayer].Run(memory);
                multiplications -= network.Layers[_nextLayer].Cost;
            }
        }

        return _nextLayer == network.Layers.Count;
    }

    public Tensor Output(int index) => network.Outputs[index];

    /// <summary>The channels of one pixel of an output.</summary>
    [MethodImpl(Kernel.Inline)]
    public ReadOnlySpan<float> Read(Tensor output, int pixel) => _memory.Span.Slice(output.Origin + (pixel * output.Step), output.Channels);

    private Span<Vector4> InputRow(int y) =>
        MemoryMarshal.Cast<float, Vector4>(_memory.Span[(network.Input.Origin + (y * network.Input.RowStep))..])[..Side];

    /// <summary>The input's extreme values in any channel, and the mean luma of its middle.</summary>
    [MethodImpl(Kernel.Hot)]
    private (float Darkest, float Lightest, float Mean) Measure(float subject)
    {
        int margin = (int)(Side * (1 - subject) / 2), count = 0;
        Vector4 sum = default, low = new(255), high = default;
        for (int y = 0; y < Side; y += 4)
        {
            Span<Vector4> row = InputRow(y);
            for (int x = 0; x < row.Length; x += 4)
            {
                (low, high) = (Vector4.Min(low, row[x]), Vector4.Max(high, row[x]));
                if (Math.Min(x, y) >= margin && Math.Max(x, y) < Side - margin)
                {
                    (sum, count) = (sum + row[x], count + 1);
                }
            }
        }

        return (Math.Min(low.X, Math.Min(low.Y, low.Z)), Math.Max(high.X, Math.Max(high.Y, high.Z)), Rgba.Luma(sum) / count);
    }
}
