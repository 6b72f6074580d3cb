using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>Reads dlib's serialized <c>shape_predictor</c>, and rounds its leaves to bytes one stage at a time.</summary>
internal sealed class DlibPredictor(Stream stream)
{
    private const int LongestInteger = 9;

    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly List<float> _leaves = [];
    private int _next;
    private int _end;

    public ShapePredictor Read()
    {
        if (Integer() != 1)
        {
            throw Unusable("it is not a shape predictor of version 1");
        }

        ReadShape();
        Vector2[] mean = MemoryMarshal.Cast<float, Vector2>(CollectionsMarshal.AsSpan(_leaves)).ToArray();
        ShapeStage[] stages = ReadList(ShapePredictor.MaxStages, ReadForest);
        int[][] anchors = ReadList(stages.Length, () => ReadList(ShapeStage.MaxProbes, () => Index(FaceLandmarks.Count)));
        Vector2[][] steps = ReadList(stages.Length, () => ReadList(ShapeStage.MaxProbes, () => new Vector2(Real(), Real())));
        if (anchors.Length != stages.Length || !anchors.Select(list => list.Length).SequenceEqual(steps.Select(list => list.Length)))
        {
            throw Unusable("its probes do not match its stages");
        }

        ShapeProbe[] Probes(int stage) => [.. anchors[stage].Zip(steps[stage], (anchor, step) => new ShapeProbe(anchor, step))];
        var predictor = new ShapePredictor(mean, [.. stages.Select((stage, i) => stage with { Probes = Probes(i) })]);
        return predictor.Fault() is { } fault ? throw Unusable(fault) : predictor;
    }

    private static InvalidDataException Unusable(string cause) => new($"The dlib model cannot be used: {cause}.");

    [MethodImpl(Kernel.Hot)]
    private static (float Unit, byte[] Bytes) Quantize(ReadOnlySpan<float> values)
    {
        float largest = 1e-9f;
        foreach (float value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        byte[] bytes = new byte[values.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)((values[i] * (127 / largest)) + 128.5f);
        }

        return (largest / 127, bytes);
    }

    private ShapeStage ReadForest()
    {
        _leaves.Clear();
        uint[][] trees = ReadList(ShapeStage.MaxTrees, ReadTree);
        if (trees.Any(tree => tree.Length != trees[0].Length))
        {
            throw Unusable("the trees of a stage differ in depth");
        }

        var (unit, bytes) = Quantize(CollectionsMarshal.AsSpan(_leaves));
        return new(BitOperations.Log2((uint)trees[0].Length + 1), unit, [], [.. trees.SelectMany(tree => tree)], bytes);
    }

    private uint[] ReadTree()
    {
        uint[] splits = ReadList(
            (1 << ShapeStage.MaxDepth) - 1, () => ShapeStage.Split(Index(ShapeStage.MaxProbes), Index(ShapeStage.MaxProbes), Real()));
        if (Integer() != splits.Length + 1 || !BitOperations.IsPow2(splits.Length + 1))
        {
            throw Unusable("a tree is not full");
        }

        for (int i = 0; i <= splits.Length; i++)
        {
            ReadShape();
        }

        return splits;
    }

    // A matrix is its negated rows and columns, and then its values.
    [MethodImpl(Kernel.Hot)]
    private void ReadShape()
    {
        if (Integer() != -ShapeStage.LeafLength || Integer() != -1)
        {
            throw Unusable($"its shapes do not have {FaceLandmarks.Count} points");
        }

        for (int i = 0; i < ShapeStage.LeafLength; i++)
        {
            _leaves.Add(Real());
        }
    }

    private T[] ReadList<T>(int most, Func<T> read) =>
        Index(most + 1) is var count and > 0 ? [.. Enumerable.Range(0, count).Select(_ => read())] : throw Unusable("a list is empty");

    private int Index(int limit) => Integer() is var value && value >= 0 && value < limit
        ? (int)value
        : throw Unusable("a count or an index is out of range");

    // A real number is an integer and a power of two.
    [MethodImpl(Kernel.Inline)]
    private float Real()
    {
        long mantissa = Integer(), exponent = Integer();
        return exponent is > -1000 and < 64
            ? (float)(mantissa * BitConverter.Int64BitsToDouble((exponent + 1023) << 52))
            : throw Unusable("a number is out of range");
    }

    // An integer is a byte with its sign and length, and then its magnitude, low byte first.
    [MethodImpl(Kernel.Inline)]
    private long Integer()
    {
        if (_end - _next < LongestInteger)
        {
            Refill();
        }

        int control = _buffer[_next], length = control & 0x7F;
        if (length is < 1 or > 8 || _next + length >= _end)
        {
            throw Unusable("it ends early, or is another kind of file");
        }

        long magnitude = (long)(
            BinaryPrimitives.ReadUInt64LittleEndian(_buffer.AsSpan(_next + 1)) & (ulong.MaxValue >> (64 - (8 * length))));
        long sign = -(control >> 7);
        _next += length + 1;
        return (magnitude ^ sign) - sign;
    }

    private void Refill()
    {
        _buffer.AsSpan(_next.._end).CopyTo(_buffer);
        (_next, _end) = (0, _end - _next);
        _end += stream.ReadAtLeast(_buffer.AsSpan(_end), LongestInteger, throwOnEndOfStream: false);
    }
}
