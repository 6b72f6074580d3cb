namespace Likewise.StyleBlit;

/// <summary>A model as a list of fused layers, with a place in memory for each tensor. Any number of threads may share it.</summary>
internal sealed class Network
{
    // Enough for the 5x5 filter that reads the picture.
    private const int InputBorder = 2;

    private readonly List<Layer> _layers = [];

    public Network(TfLiteGraph graph)
    {
        var tensors = new Tensor?[graph.TensorCount];
        Input = tensors[graph.Input] = new(graph.Shape(graph.Input)[1], channels: 3, step: 4, InputBorder);
        var outputs = new List<Tensor>();
        foreach (int output in graph.Outputs)
        {
            AddOutputs(graph, tensors, output, outputs);
        }

        Outputs = [.. outputs];
        Length = PlaceTensors();
    }

    /// <summary>Red, green, blue and a value that is not read.</summary>
    public Tensor Input { get; }

    /// <summary>The model's outputs before any last reshaping, concatenation or sigmoid.</summary>
    public Tensor[] Outputs { get; }

    public IReadOnlyList<Layer> Layers => _layers;

    /// <summary>The floats that a run needs.</summary>
    public int Length { get; }

    /// <summary>Reads a model that the build has embedded.</summary>
    public static Network Load(string name)
    {
        using Stream stream = typeof(Network).Assembly.GetManifestResourceStream(name)!;
        byte[] file = new byte[stream.Length];
        stream.ReadExactly(file);
        return new(new(file));
    }

    private void AddOutputs(TfLiteGraph graph, Tensor?[] tensors, int index, List<Tensor> outputs)
    {
        Operator producer = graph.Producer(index)!;
        if (producer.Kind is not (OperatorKind.Concatenation or OperatorKind.Reshape or OperatorKind.Sigmoid))
        {
            outputs.Add(Compile(graph, tensors, index));
            return;
        }

        foreach (int input in producer.Kind == OperatorKind.Concatenation ? producer.Inputs : [producer.Inputs[0]])
        {
            AddOutputs(graph, tensors, input, outputs);
        }
    }

    /// <summary>Adds the layers that a tensor needs, unless it has them.</summary>
    private Tensor Compile(TfLiteGraph graph, Tensor?[] tensors, int index)
    {
        if (tensors[index] is { } known)
        {
            return known;
        }

        Operator step = graph.Producer(index)!;
        Tensor Operand(int number) => Compile(graph, tensors, step.Inputs[number]);
        if (step.Kind == OperatorKind.Pad)
        {
            // Only shortcuts are padded, with channels of zero.
            return Operand(0);
        }

        var output = new Tensor(graph.Shape(index)[1], graph.Shape(index)[3]);
        Layer layer = Fuse(graph, tensors, step, output) ?? step.Kind switch
        {
            OperatorKind.Add => new Sum(output, Operand(0), Operand(1)),
            OperatorKind.Multiply => new ChannelGains(output, Operand(0), Operand(1)),
            OperatorKind.HardSwish => new HardSwish(output, Operand(0)),
            OperatorKind.Sigmoid => new Sigmoid(output, Operand(0)),
            OperatorKind.MaxPool => new MaxPool(output, Operand(0)),
            OperatorKind.AveragePool => new GlobalAverage(output, Operand(0)),
            OperatorKind.ResizeBilinear => new Doubling(output, Operand(0)),
            OperatorKind.TransposedConvolution => AsFourChannels(graph, step, Operand(0)),
            _ => throw new NotSupportedException($"The model has the operator {step.Kind} where it cannot be run."),
        };
        _layers.Add(layer);
        return tensors[index] = layer.Output;
    }

    /// <summary>One layer for a convolution and the shortcut and activation after it, or null if the step ends no such chain.</summary>
    private Layer? Fuse(TfLiteGraph graph, Tensor?[] tensors, Operator step, Tensor output)
    {
        float[] slopes = step.Kind == OperatorKind.Prelu ? graph.Weights(step.Inputs[1]).ToFloats() : new float[output.Channels];
        bool isLinear = step.Kind is not (OperatorKind.Relu or OperatorKind.Prelu);
        if (isLinear)
        {
            slopes.AsSpan().Fill(1);
        }
        else
        {
            step = graph.Producer(step.Inputs[0])!;
        }

        // Mixing channels and enlarging can be done in either order, and the first costs a quarter before the second.
        if (isLinear && step.Kind == OperatorKind.Convolution && graph.Shape(step.Inputs[1])[1] == 1
            && graph.PrivateProducer(step.Inputs[0], OperatorKind.ResizeBilinear) is { } enlargement)
        {
            Tensor small = Compile(graph, tensors, enlargement.Inputs[0]);
            _layers.Add(new Convolution(new(small.Side, output.Channels), small, null, FilterOf(graph, step, slopes)));
            return new Doubling(output, _layers[^1].Output);
        }

        Tensor? shortcut = null;
        for (int side = 0; side < 2 && step.Kind == OperatorKind.Add; side++)
        {
            if (graph.PrivateProducer(step.Inputs[side], OperatorKind.Convolution) is { } convolution)
            {
                (shortcut, step) = (Compile(graph, tensors, step.Inputs[1 - side]), convolution);
            }
        }

        if (step.Kind is not (OperatorKind.Convolution or OperatorKind.DepthwiseConvolution))
        {
            return null;
        }

        Tensor input = Compile(graph, tensors, step.Inputs[0]);
        Filter filter = FilterOf(graph, step, slopes);
        return step.Kind == OperatorKind.Convolution
            ? new Convolution(output, input, shortcut, filter)
            : new DepthwiseConvolution(output, input, filter);
    }

    private static Filter FilterOf(TfLiteGraph graph, Operator step, float[] slopes) =>
        new(graph.Shape(step.Inputs[1])[1], step.Stride, graph.Weights(step.Inputs[1]), graph.Weights(step.Inputs[2]).ToFloats(), slopes);

    /// <summary>A transposed 2x2 convolution to one channel. Each pixel's four results are left as its channels, row by row.</summary>
    private static Convolution AsFourChannels(TfLiteGraph graph, Operator step, Tensor input)
    {
        float bias = graph.Weights(step.Inputs[2]).ToFloats()[0];
        return new(new(input.Side, 4), input, null, new(1, 1, graph.Weights(step.Inputs[1]), [bias, bias, bias, bias], [1, 1, 1, 1]));
    }

    /// <summary>Puts each tensor in the first gap among those still needed. The input keeps its place, for its border's sake.</summary>
    private int PlaceTensors()
    {
        var lastReader = new Dictionary<Tensor, Layer>();
        foreach (Layer layer in _layers)
        {
            Array.ForEach(layer.Inputs, input => lastReader[input] = layer);
        }

        List<Tensor> live = [Input];
        int length = 0;
        foreach (Layer layer in _layers)
        {
            int after = 0;
            while (after + 1 < live.Count && live[after].Start + live[after].Length + layer.Output.Length > live[after + 1].Start)
            {
                after++;
            }

            layer.Output.Start = live[after].Start + live[after].Length;
            length = Math.Max(length, layer.Output.Start + layer.Output.Length);
            live.Insert(after + 1, layer.Output);
            live.RemoveAll(tensor => tensor != Input && lastReader.GetValueOrDefault(tensor) == layer);
        }

        return length;
    }
}
