namespace Likewise.StyleBlit;

/// <summary>
/// Runs a cascade over a small block of window positions, four windows at a time. Its memory does not depend on the frame.
/// </summary>
internal sealed unsafe class CascadeScanner
{
    /// <summary>The most window positions along a side of one block.</summary>
    public const int BlockSide = 64;

    private const int Stride = BlockSide + HaarCascade.MaxSide + 4;

    // A window whose luma deviates less than this is too flat to judge.
    private const float LeastDeviation = 4;

    private readonly HaarCascade _cascade;
    private readonly Node[] _nodes;
    private readonly Corners _inner;
    private readonly float[] _luma = new float[Stride * Stride];
    private readonly int[] _sums = new int[Stride * Stride];
    private readonly int[] _squares = new int[Stride * Stride];

    public CascadeScanner(HaarCascade cascade)
    {
        _cascade = cascade;
        _nodes = [.. cascade.Nodes.Select(node => new Node(node))];
        _inner = new(new(1, 1, (byte)(cascade.Side - 2), (byte)(cascade.Side - 2), 1));
    }

    public int Side => _cascade.Side;

    public int StageCount => _cascade.Stages.Length;

    /// <summary>Reads the luma for a block whose first window begins at the grid's origin.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(in ReadOnlyFrame frame, Similarity gridToUpright, int columns, int rows)
    {
        var box = new Box(0, 0, ((columns + 3) & ~3) + Side - 1, rows + Side - 1);
        frame.SampleLuma(gridToUpright.Then(frame.Layout.UprightToStored), box, _luma, Stride);
        for (int y = 0; y < box.Bottom; y++)
        {
            for (int x = 0, at = y * Stride, sum = 0, squares = 0; x < box.Right; x++, at++)
            {
                int value = (int)_luma[at];
                _sums[at + Stride + 1] = _sums[at + 1] + (sum += value);
                _squares[at + Stride + 1] = _squares[at + 1] + (squares += value * value);
            }
        }
    }

    /// <summary>How many stages each of four neighbouring windows passes.</summary>
    [MethodImpl(Kernel.Hot)]
    public Vector128<int> Depths(int x, int y)
    {
        fixed (int* sums = &_sums[(y * Stride) + x], squares = &_squares[(y * Stride) + x])
        fixed (Node* nodes = _nodes)
        {
            // Features are measured against the window's area times its deviation (Viola and Jones 2001, section 5).
            float area = (Side - 2) * (Side - 2);
            Vector128<float> sum = _inner.Sum(sums), norm = Vector128.Sqrt((_inner.Sum(squares) * area) - (sum * sum));
            Vector128<int> alive = Vector128.GreaterThan(norm, Vector128.Create(area * LeastDeviation)).AsInt32(), depths = default;
            Node* node = nodes;
            foreach (HaarStage stage in _cascade.Stages)
            {
                if (alive == Vector128<int>.Zero)
                {
                    break;
                }

                Vector128<float> score = default, open = Vector128<float>.AllBitsSet;
                for (Node* end = node + stage.NodeCount; node < end; node++)
                {
                    Vector128<float> feature = node->First.Sum(sums) + node->Second.Sum(sums);
                    if (node->HasThird)
                    {
                        feature += node->Third.Sum(sums);
                    }

                    Vector128<float> value = Vector128.ConditionalSelect(
                        Vector128.LessThan(feature, norm * node->Threshold), Vector128.Create(node->Below), Vector128.Create(node->Above));
                    Vector128<float> decided = Vector128.Equals(value, value);
                    score += value & decided & open;
                    open = Vector128.AndNot(open, decided) | Vector128.Create(node->EndsTree).AsSingle();
                }

                alive &= Vector128.GreaterThan(score, Vector128.Create(stage.Threshold - 1e-5f)).AsInt32();
                depths -= alive;
            }

            return depths;
        }
    }

    private readonly struct Node(HaarNode node)
    {
        public readonly Corners First = new(node.First);
        public readonly Corners Second = new(node.Second);
        public readonly Corners Third = new(node.Third);
        public readonly float Threshold = node.Threshold;
        public readonly float Below = node.Below;
        public readonly float Above = node.Above;
        public readonly bool HasThird = node.Third.Weight != 0;
        public readonly int EndsTree = node.HasChild ? 0 : -1;
    }

    private readonly struct Corners(HaarRectangle box)
    {
        private readonly ushort _topLeft = (ushort)((box.Y * Stride) + box.X);
        private readonly ushort _topRight = (ushort)((box.Y * Stride) + box.X + box.Width);
        private readonly ushort _bottomLeft = (ushort)(((box.Y + box.Height) * Stride) + box.X);
        private readonly ushort _bottomRight = (ushort)(((box.Y + box.Height) * Stride) + box.X + box.Width);
        private readonly float _weight = box.Weight;

        [MethodImpl(Kernel.Inline)]
        public Vector128<float> Sum(int* table) => _weight * Vector128.ConvertToSingle(
            Vector128.Load(table + _topLeft) + Vector128.Load(table + _bottomRight)
            - Vector128.Load(table + _topRight) - Vector128.Load(table + _bottomLeft));
    }
}
