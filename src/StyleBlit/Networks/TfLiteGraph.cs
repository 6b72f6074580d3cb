using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>TensorFlow Lite's numbers for the operators that the built-in models use.</summary>
internal enum OperatorKind
{
    Add = 0,
    AveragePool = 1,
    Concatenation = 2,
    Convolution = 3,
    DepthwiseConvolution = 4,
    Sigmoid = 14,
    MaxPool = 17,
    Multiply = 18,
    Relu = 19,
    Reshape = 22,
    ResizeBilinear = 23,

    /// <summary>The number of every custom operator. MediaPipe's only one is a transposed convolution with a bias.</summary>
    TransposedConvolution = 32,
    Pad = 34,
    Prelu = 54,
    HardSwish = 117,
}

internal sealed record Operator(OperatorKind Kind, int[] Inputs, FlatTable Table)
{
    /// <summary>A convolution's step, which is the same both ways.</summary>
    public int Stride => Table.Table(4).Int(1);
}

/// <summary>
/// The operators and weights of a TensorFlow Lite file. It reads only the package's own models, whose checksums the build verifies.
/// </summary>
internal sealed class TfLiteGraph
{
    private readonly FlatTable[] _tensors;
    private readonly FlatTable[] _buffers;
    private readonly Operator?[] _producers;
    private readonly int[] _uses;

    public TfLiteGraph(byte[] file)
    {
        FlatTable model = FlatTable.Root(file), graph = model.Tables(2)[0];
        FlatTable[] codes = model.Tables(1);
        (_tensors, _buffers, Input, Outputs) = (graph.Tables(0), model.Tables(4), graph.Ints(1)[0], graph.Ints(2));
        (_producers, _uses) = (new Operator?[_tensors.Length], new int[_tensors.Length]);
        foreach (FlatTable table in graph.Tables(3))
        {
            FlatTable code = codes[table.Int(0)];
            var step = new Operator((OperatorKind)Math.Max(code.Byte(0), code.Int(3)), table.Ints(1), table);
            _producers[table.Ints(2)[0]] = step;
            foreach (int input in step.Inputs)
            {
                _uses[input]++;
            }
        }
    }

    public int TensorCount => _tensors.Length;

    public int Input { get; }

    public int[] Outputs { get; }

    public Operator? Producer(int tensor) => _producers[tensor];

    /// <summary>The operator that makes a tensor, if it is of the given kind and only one other reads it.</summary>
    public Operator? PrivateProducer(int tensor, OperatorKind kind) =>
        _uses[tensor] == 1 && _producers[tensor]?.Kind == kind ? _producers[tensor] : null;

    /// <summary>Batch, height, width and channels.</summary>
    public int[] Shape(int tensor) => _tensors[tensor].Ints(0);

    /// <summary>The values of a constant, which is stored as 16-bit floats behind a dequantizing operator.</summary>
    public Halves Weights(int tensor) => new(_buffers[_tensors[_producers[tensor]!.Inputs[0]].Int(2)].Bytes(0));
}

/// <summary>16-bit floats where they lie in a file.</summary>
internal readonly struct Halves(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlySpan<Half> Span => MemoryMarshal.Cast<byte, Half>(bytes.Span);

    public float[] ToFloats()
    {
        float[] values = new float[Span.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)Span[i];
        }

        return values;
    }
}
